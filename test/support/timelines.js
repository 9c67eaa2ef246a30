import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { ROOT } from "./bundle.js";

/** The paths of the timelines that ship with the package. */
export const SHIPPED = readdirSync(join(ROOT, "timelines"))
  .filter((name) => name.endsWith(".json"))
  .map((name) => join(ROOT, "timelines", name));

/** Reads a timeline that has these fields, and is ten seconds long unless they say otherwise. */
export function timelineOf(fields) {
  return readTimeline(JSON.stringify({ version: 1, duration: 10, ...fields }), "show.json");
}

/** A track's keyframes, from [time, value, ease] tuples. */
export function keys(...list) {
  return list.map(([t, value, ease]) => ({ t, value, ease }));
}

/** Scene values that fill the picture with one colour: a view deep inside the unit disc. */
export const flat = (color) => ({ c: [0, 0], zoom: 100, interior: color });

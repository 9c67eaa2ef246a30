import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { ROOT } from "./bundle.js";

export const SHIPPED = readdirSync(join(ROOT, "timelines"))
  .filter((name) => name.endsWith(".json"))
  .map((name) => join(ROOT, "timelines", name));

export function timelineOf(fields) {
  return readTimeline(JSON.stringify({ version: 1, duration: 10, ...fields }), "show.json");
}

/** Keys from [time, value, ease] lists. */
export function keys(...list) {
  return list.map(([t, value, ease]) => ({ t, value, ease }));
}

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUTS, chosen, ratio, verdict } from "./baseline.js";
import { cellsOf, LEAST_FPS, LEAST_WIDTH, measure } from "./live-sharpness.js";
import {
  escapement,
  printTable,
  scratch,
  seconds,
  settings,
  sideBySide,
  timeCommand,
  timelinePath,
  WINDOW,
} from "./tools.js";

const MOST_COST = 3;
const FPS = 30;

const RENDERED = [
  { name: "flight", timeline: "landscape-flight" },
  { name: "morph", timeline: "lit-morph" },
];
/** A deep dive is recorded frame by frame, and so is only played here. */
const PLAYED = [...RENDERED, { name: "dive", timeline: "landscape-dive" }];

/** Writes a timeline as a landscape, or flat. */
function written(name, isFlat) {
  const timeline = JSON.parse(readFileSync(timelinePath(name), "utf8"));
  const scene = { terrain: 1, tilt: 68, ...timeline.scene, ...(isFlat && { terrain: 0, tilt: 0 }) };
  const path = join(scratch, `${name}-${isFlat ? "flat" : "landscape"}.json`);
  writeFileSync(path, JSON.stringify({ ...timeline, scene }));
  return { path, seconds: timeline.duration };
}

async function renderCost() {
  const options = [
    "--size",
    settings.size,
    "--fps",
    `${FPS}`,
    "--to",
    `${settings.frames / FPS}`,
    "--engine",
    settings.engine,
  ];
  const timed =
    ({ path }) =>
    () =>
      timeCommand(escapement("render", path, "-o", join(scratch, "landscape.mp4"), ...options));
  const rows = [];
  for (const { name, timeline } of chosen(RENDERED)) {
    const { flat, raised } = await sideBySide({
      flat: timed(written(timeline, true)),
      raised: timed(written(timeline, false)),
    });
    rows.push([name, seconds(flat), seconds(raised), ratio(raised / flat), verdict(raised <= MOST_COST * flat)]);
  }
  printTable(
    `A landscape to MP4, ${settings.frames} frames of ${settings.size}. Target: at most ${MOST_COST}× the flat picture`,
    ["timeline", "flat", "landscape", "cost", "target"],
    rows,
  );
}

async function liveWidth() {
  const rows = [];
  for (const { name, timeline } of chosen(PLAYED)) {
    const result = await measure(CHECKOUTS.current, written(timeline, false));
    rows.push([name, ...cellsOf(result), verdict(result.width >= LEAST_WIDTH && result.fps >= LEAST_FPS)]);
  }
  printTable(
    `A landscape, playing in a ${WINDOW.width}×${WINDOW.height} window. Target: a median width of ${LEAST_WIDTH}, at ${LEAST_FPS} frames a second`,
    ["timeline", "median effective width", "least", "frames a second", "99th-percentile gap", "start", "target"],
    rows,
  );
}

/** What a landscape costs to render beside its flat picture, and how sharp it is while it plays. */
export async function landscape() {
  await renderCost();
  await liveWidth();
}

import { join } from "node:path";
import { baselineTimeline, chosen, DEMO_CLIPS, forBoth, ratio, renderCommand, verdict } from "./baseline.js";
import { rest } from "./live.js";
import { openPlaying } from "./live-sharpness.js";
import { peakOfCommand, watchMemory } from "./memory.js";
import { printTable, scratch, settings } from "./tools.js";

const LARGEST_RATIO = 1.5;

/** An excerpt of the demo at `rate` times its usual frame rate, so that a longer render has the same pictures. */
function rendering(name, rate) {
  const usual = DEMO_CLIPS.find((each) => each.name === name);
  const clip = { ...usual, fps: usual.fps * rate };
  const frames = Math.ceil(Number(settings.frames) * rate);
  return {
    name: `render ${name} (${frames} frames)`,
    measure: (checkout) => peakOfCommand(renderCommand(checkout, clip, { frames }, join(scratch, "memory.mp4"))),
  };
}

/** Of the browser alone, while it plays. */
function playing(name, seconds) {
  const measure = async (checkout) => {
    const { browser, close } = await openPlaying(checkout, baselineTimeline(name));
    const stop = watchMemory(browser.process().pid);
    await rest(seconds);
    const peak = stop();
    await close();
    return peak;
  };
  return { name: `play ${name} (${seconds} s)`, measure };
}

/** Of a short and a long render, and of the player, beside the baseline's. */
export async function peakMemory() {
  if (process.platform !== "linux") return console.log("\nPeak memory is measured on Linux only.");
  const seconds = Number(settings.seconds ?? 10);
  const cases = [
    rendering("rose", 0.5),
    rendering("rose", 2),
    rendering("dive", 0.5),
    playing("escapement", seconds),
    playing("long-way-down", seconds),
  ];
  const rows = [];
  for (const { name, measure } of chosen(cases)) {
    const { baseline, current } = await forBoth(measure);
    const megabytes = [baseline, current].map((peak) => `${peak.toFixed(0)} MB`);
    rows.push([name, ...megabytes, ratio(current / baseline), verdict(current <= LARGEST_RATIO * baseline)]);
  }
  printTable(
    `Peak memory, with renders at ${settings.size}. Target: at most ${LARGEST_RATIO}× the baseline's`,
    ["case", "baseline", "current", "ratio", "target"],
    rows,
  );
}

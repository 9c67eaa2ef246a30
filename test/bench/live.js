import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/bundle.js";
import { openServed, percentile, printTable, scratch } from "./tools.js";

export const SHIPPED = readdirSync(join(ROOT, "timelines")).filter((name) => name.endsWith(".json"));
export const rest = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

/** When each picture reached the canvas while something was done, and how much of the window's width its fractal had. */
async function picturesDuring(page, during) {
  const seen = await page.evaluateHandle(() => {
    const frames = [];
    frames.stop = window.escapement.on("frame", () => frames.push([performance.now(), window.escapement.scale]));
    return frames;
  });
  await during();
  const frames = await seen.evaluate((all) => all.stop() ?? [...all]);
  const times = frames.slice(1).map(([at], index) => at - frames[index][0]);
  const scales = frames.map(([, scale]) => scale);
  const moves = scales
    .slice(1)
    .map((scale, index) => Math.sign(scale - scales[index]))
    .filter(Boolean);
  return { times, scales, turns: moves.filter((move, index) => index > 0 && move !== moves[index - 1]).length };
}

const inMilliseconds = (times, shares) => shares.map((share) => `${percentile(times, share).toFixed(0)} ms`);

export async function steadiness() {
  const rows = [];
  for (const name of SHIPPED) {
    const { page, close } = await openServed("play", join(ROOT, "timelines", name));
    await page.waitForFunction(() => window.escapement?.framesShown > 0 && window.escapement.time > 2, {
      timeout: 120_000,
    });
    const left = await page.evaluate(() => window.escapement.timeline.duration - window.escapement.time);
    const { times, scales, turns } = await picturesDuring(page, () => rest(left - 0.2));
    await close();
    const seconds = times.reduce((a, b) => a + b) / 1000;
    rows.push([
      name.replace(".json", ""),
      (times.length / seconds).toFixed(1),
      ...inMilliseconds(times, [0.5, 0.99]),
      percentile(scales, 0.5).toFixed(2),
      ((60 * turns) / seconds).toFixed(0),
    ]);
  }
  printTable(
    "Playing in a 1280×720 window",
    ["timeline", "frames a second", "median", "99th percentile", "median scale", "turns of the scale a minute"],
    rows,
  );
}

/** A set of all the shipped timelines at 1280×720, once it has loaded. */
export async function openLiveDesk() {
  const file = join(scratch, "set.json");
  writeFileSync(file, JSON.stringify({ version: 1, bank: SHIPPED, size: [1280, 720] }));
  const began = performance.now();
  const served = await openServed("play", file);
  await served.page.waitForFunction(() => window.escapement?.frameSource && window.escapement.pendingWarmUps === 0, {
    timeout: 600_000,
    polling: 200,
  });
  const loading = (performance.now() - began) / 1000;
  await rest(5);
  return { ...served, loading };
}

export async function launches() {
  const { page, close, loading } = await openLiveDesk();
  const formulaTour = SHIPPED.indexOf("formula-tour.json") + 1;
  const cases = {
    "launching each pad twice": async () => {
      for (const pad of [...SHIPPED.keys(), ...[...SHIPPED.keys()].reverse()])
        await page.keyboard.press(`Digit${pad + 1}`).then(() => rest(1.5));
    },
    "fading to each pad": async () => {
      for (const pad of SHIPPED.keys()) {
        await page.click(`[data-target="cue/${pad + 1}"]`);
        await page.keyboard.press("x").then(() => rest(3));
      }
    },
    "the formula keys of formula-tour, at 4×": async () => {
      await page.keyboard.press(`Digit${formulaTour}`);
      await page.evaluate(() => Object.assign(window.escapement.frameSource.mixer.onAir, { speed: 4 }));
      await rest(16);
    },
    "five formulas that the set does not know": async () => {
      for (const power of [5, 6, 7, 8, 9])
        await page
          .evaluate((formula) => window.escapement.hold({ formula }), `z^${power} + z/9 + c`)
          .then(() => rest(1.5));
    },
  };
  const rows = [];
  for (const [name, during] of Object.entries(cases)) {
    const { times } = await picturesDuring(page, during);
    rows.push([
      name,
      ...inMilliseconds(times, [0.5, 0.99, 1]),
      `${times.filter((time) => time > 100).length} of ${times.length}`,
    ]);
  }
  await close();
  printTable(
    `Frame times in a set, which took ${loading.toFixed(0)} s to load`,
    ["while", "median", "99th percentile", "longest", "over 100 ms"],
    rows,
  );
}

// Adaptive against uniform sampling: the time of a frame, and its error against one of 256 samples.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchWith, openScript } from "../support/browser.js";
import { bundle, ROOT } from "../support/bundle.js";
import { milliseconds, PARTS, printTable, settings, sideBySide, timelinePath, times } from "./tools.js";

const SIZE = { width: 640, height: 360 };
const shipped = (name) => join(ROOT, "timelines", `${name}.json`);
const FRAMES = [
  ["julia-rabbit", timelinePath("julia-rabbit"), 1],
  ["julia-spirals", timelinePath("julia-spirals"), 1],
  ["mandelbrot-valley", timelinePath("mandelbrot-valley"), 1],
  ["neon-pulse, shutter 180", shipped("neon-pulse"), 4.1, { shutter: 180 }],
];

/** Runs in the page. The first frame of a text is kept as its truth. */
async function drawFrame(text, time, held, size, samples, isAdaptive) {
  const { gpu, Renderer, readTimeline, compositionAt, frameRequestOf, renderRequestOf, runPaced, bytesOf } = window.lab;
  const timeline = readTimeline(text, "bench");
  const composition = compositionAt({ ...timeline, scene: { ...timeline.scene, ...held } }, time);
  window.renderer ??= new Renderer(gpu);
  const began = performance.now();
  const work = window.renderer.frame(
    frameRequestOf(composition, size, (shot) => ({ ...renderRequestOf(shot, size, samples), isAdaptive })),
  );
  const bytes = bytesOf(await runPaced(work, gpu));
  const seconds = (performance.now() - began) / 1000;
  if (window.truth?.text !== text) window.truth = { text, bytes };
  const squares = bytes.reduce((sum, byte, at) => sum + (byte - window.truth.bytes[at]) ** 2, 0);
  return { seconds, decibels: 10 * Math.log10((255 ** 2 * 0.75 * bytes.length) / squares) };
}

export async function sampling() {
  const browser = await launchWith(await import(PARTS), settings.engine);
  const page = await openScript(browser, await bundle("test/support/lab-page.js"));
  const rows = [];
  for (const [name, path, time, held] of FRAMES) {
    const draw = (...how) => page.evaluate(drawFrame, readFileSync(path, "utf8"), time, held, SIZE, ...how);
    await draw(256, false);
    for (const samples of [4, 16]) {
      const uniform = await draw(samples, false);
      const adaptive = await draw(samples, true);
      const timed = (isAdaptive) => async () => (await draw(samples, isAdaptive)).seconds;
      const took = await sideBySide({ uniform: timed(false), adaptive: timed(true) });
      rows.push([
        name,
        samples,
        milliseconds(took.uniform),
        milliseconds(took.adaptive),
        times(took.uniform / took.adaptive),
        ...[uniform, adaptive].map(({ decibels }) => `${decibels.toFixed(1)} dB`),
      ]);
    }
  }
  await browser.close();
  const header = ["frame", "samples", "uniform", "adaptive", "speed-up", "uniform PSNR", "adaptive PSNR"];
  printTable("Sampling, 640×360", header, rows);
}

import { afterAll, beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { largestDifference } from "../support/compare.js";
import { ffmpeg } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { launch, openApp } from "../support/launch.js";
import { keys } from "../support/timelines.js";
import { coarse, withScript } from "./pages.js";

const { path, serve, succeed, timeline } = workspace();
const EVERY_EFFECT = {
  mirror: 0.5,
  kaleidoscope: 0.5,
  tunnel: 0.2,
  inversion: 0.1,
  bloom: 0.5,
  aberration: 1,
  vignette: 0.5,
  shutter: 180,
  exposure: 0.3,
  contrast: 1.2,
  saturation: 0.8,
  flash: 0.1,
  fade: 0.1,
  grain: 0.5,
  scanlines: 0.3,
  letterbox: 0.5,
};

let browser;
beforeAll(async () => {
  browser = await launch("auto", ["--autoplay-policy=no-user-gesture-required", "--mute-audio"]);
});
afterAll(() => browser?.close());

async function restingPicture(page) {
  // Until two frames have passed, `refined` may still describe an earlier picture.
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await page.waitForFunction(() => window.escapement.refined);
  return readPng(await page.screenshot()).rgb;
}

test("a frame is the same by playing, by seeking and in a still, with every effect, a wipe, a title and music", async () => {
  ffmpeg("-f", "lavfi", "-i", "sine=60:d=9,tremolo=2:0.9", path("hum.wav"));
  timeline("part.json", { scene: { c: [-0.4, 0.6] }, drivers: { rotation: "20t" } });
  const file = timeline("show.json", {
    duration: 9,
    size: [320, 180],
    audio: "hum.wav",
    scene: { ...EVERY_EFFECT, zoom: 2, iterations: 60 },
    drivers: { paletteOffset: "bassTotal" },
    shots: [{ t: 0.1, file: "part.json", transition: { type: "wipe", duration: 4 } }],
    titles: [{ text: "Same", tracks: { size: keys([0, 0.1], [9, 0.5]) } }],
  });
  const url = await serve(file);
  const open = async () => {
    const page = await openApp(browser, url, { width: 320, height: 180 });
    await page.addStyleTag({ content: "body > :not(canvas) { display: none }" });
    return page;
  };
  const playing = await open();
  await playing.waitForFunction(() => window.escapement.time > 1);
  const time = await playing.evaluate(() => {
    window.escapement.pause();
    return window.escapement.time;
  });
  const rendering = succeed("still", file, "-o", "still.png", "--at", String(time), "--samples", "16", "--no-adaptive");
  const played = await restingPicture(playing);

  const seeking = await open();
  await seeking.evaluate((to) => [window.escapement.pause(), window.escapement.seek(to)], time);
  expect(largestDifference(await restingPicture(seeking), played)).toBe(0);
  expect([...playing.faults, ...seeking.faults]).toEqual([]);
  await Promise.all([playing.close(), seeking.close()]);

  await rendering;
  expect(largestDifference(readPng(path("still.png")).rgb, played)).toBeLessThanOrEqual(1);
});

test("with no file the page plays the demo, to its music", async () => {
  // A seek ends the precalculation, which for the demo compiles shaders for many seconds.
  function skipPrecalculation() {
    const { escapement } = window;
    if (escapement?.precalculated === undefined) requestAnimationFrame(skipPrecalculation);
    else escapement.seek(0);
  }
  const page = await openApp(withScript(browser, skipPrecalculation), await serve(), coarse(640, 360));
  await page.waitForFunction(() => window.escapement.time > 0.5);
  const [title, seconds] = await page.evaluate(() => [document.title, window.escapement.show.sound[0].length / 48_000]);
  expect([title, seconds, page.faults]).toEqual(["Escapement", expect.closeTo(84, 1), []]);
  await page.close();
});

import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { decodeRgb, ffmpeg } from "../support/ffmpeg.js";
import { LOW_RESOLUTION, openApp } from "../support/launch.js";
import { openSharedApp, sharedBrowser } from "../support/shared-browser.js";

const { path, run, serve, succeed, timeline } = workspace({ browser: inSharedBrowser });
/** The first z lands on the picture everywhere in the frame. */
const FILLED = { trap: 1, trapShape: "image", trapRadius: 9, iterations: 4 };
const FRAMES = 12;
const levelOf = (frame) => 20 + 18 * frame;

/** A video of 30 frames a second, each a grey that tells its number. */
function countingVideo(name, ...codec) {
  const frames = Array.from({ length: FRAMES }, (_, frame) => Buffer.alloc(32 * 32 * 3, levelOf(frame)));
  writeFileSync(path("frames.raw"), Buffer.concat(frames));
  const input = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "32x32", "-r", "30", "-i", path("frames.raw")];
  ffmpeg(...input, "-pix_fmt", "yuv420p", ...codec, path(name));
  return name;
}
const frameNumberOf = (level) => Math.round((level - levelOf(0)) / 18);

/** Pauses at a time. The result gives the colour of the latest frame that the player has drawn since. */
async function pauseAt(page, time) {
  const context = await page.evaluateHandle((time) => {
    const player = window.escapement;
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    player.on("frame", () => context.drawImage(player.canvas, 0, 0, 1, 1));
    player.pause();
    player.seek(time);
    return context;
  }, time);
  return () => context.evaluate((context) => [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)]);
}
const PATIENTLY = { timeout: 20_000 };

test("a render has the video's own frame at each time, from its shot's start, looping, wherever it begins", async () => {
  const first = countingVideo("b-frames.mp4", "-c:v", "libx264", "-bf", "3", "-g", "5", "-crf", "5");
  const second = countingVideo("milliseconds.webm", "-c:v", "libvpx-vp9");
  const shots = [
    { t: 0, scene: { trapImage: first } },
    { t: 0.6, scene: { trapImage: second, shutter: 360 } },
  ];
  const file = timeline("video.json", { duration: 1.1, fps: 30, size: [16, 16], scene: FILLED, shots });
  await succeed("render", file, "--from", "0.1", "--samples", "4", "-o", "video.y4m");
  const shown = decodeRgb(path("video.y4m"), 16, 16).map((frame) => frameNumberOf(frame[1]));
  expect(shown).toEqual(Array.from({ length: 30 }, (_, index) => (index < 15 ? index + 3 : index - 15) % FRAMES));

  const page = await openSharedApp(await serve(file), LOW_RESOLUTION);
  const color = await pauseAt(page, 0.6 + 7 / 30);
  await expect.poll(async () => frameNumberOf((await color())[1]), PATIENTLY).toBe(7);
  expect(page.faults).toEqual([]);
});

test("what cannot be shown is refused with its cause", async () => {
  writeFileSync(path("cut.mp4"), "\0\0\0\x18ftypisom\0\0\0\0isomavc1");
  const errorOf = async (trapImage, ...options) => {
    const file = timeline("bad.json", { size: [16, 16], scene: { ...FILLED, trapImage } });
    return (await run("still", file, "-o", "bad.png", ...options)).stderr;
  };
  expect(await errorOf("absent.png")).toMatch(/absent\.png/);
  expect(await errorOf("cut.mp4")).toMatch(/cut\.mp4 cannot be decoded/);
  expect(await errorOf({ camera: true })).toMatch(/A camera can only be shown live/);
  expect(await errorOf("", "--engine", "cpu")).toMatch(/CPU engine cannot draw an image trap/);
});

test("a camera shows live, and one that cannot be had leaves the last picture up, with the cause", async () => {
  const browser = await sharedBrowser({
    flags: ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"],
  });
  const file = timeline("camera.json", { scene: { ...FILLED, trapImage: { camera: true } } });
  const page = await openApp(browser, await serve(file), LOW_RESOLUTION);
  // Chromium's fake camera is green.
  const isGreen = ([red, green, blue]) => green > 2 * Math.max(red, blue, 20);
  const first = await pauseAt(page, 0.25);
  await expect.poll(async () => isGreen(await first()), PATIENTLY).toBe(true);

  await page.evaluate(() => window.escapement.hold({ trapImage: { camera: "periscope" } }));
  await page.waitForFunction(() => document.body.textContent.includes('none is named "periscope"'));
  const later = await pauseAt(page, 0.5);
  await expect.poll(async () => isGreen(await later()), PATIENTLY).toBe(true);
  await page.close();
});

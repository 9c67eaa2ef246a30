import { closeSync, openSync, readdirSync, writeSync } from "node:fs";
import { basename } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { analyse } from "../../src/audio/analysis.ts";
import { SAMPLE_RATE } from "../../src/audio/sound.ts";
import { QUALITY_PRESETS } from "../../src/cli/options.ts";
import { assetPath, loadTimeline } from "../../src/cli/timeline-file.ts";
import { planClip } from "../../src/export/plan/clip.ts";
import { openScript } from "../support/browser.js";
import { bundle } from "../support/bundle.js";
import { workspace } from "../support/command.js";
import { decibels, lumaOf, meanSquaredError } from "../support/compare.js";
import { decodeLuma, ffmpeg } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { launch } from "../support/launch.js";
import { keys, SHIPPED } from "../support/timelines.js";

const { path, succeed, timeline } = workspace();
const REQUEST = {
  format: "mp4",
  size: { width: 480, height: 270 },
  from: 12,
  to: 12.6,
  fps: 30,
  ...QUALITY_PRESETS.good,
};

let [browser, page] = [];
beforeAll(async () => {
  browser = await launch();
  page = await openScript(browser, await bundle("test/support/encoding-page.js"));
});
afterAll(() => browser.close());

function expectGood(clip, truth) {
  const errors = decodeLuma(path(clip), 480, 270).map((frame, k) => meanSquaredError(frame, truth[k]));
  expect(errors).toHaveLength(18);
  // Measured in full range, which is the stricter.
  expect(decibels((errors.reduce((a, b) => a + b) / errors.length) * (255 / 219) ** 2), clip).toBeGreaterThanOrEqual(
    35,
  );
}

async function heard(file) {
  const timeline = await loadTimeline(file);
  if (!timeline.audio) return timeline;
  const bytes = ffmpeg(
    "-i",
    assetPath(file, timeline.audio.file),
    "-ac",
    "1",
    "-ar",
    `${SAMPLE_RATE}`,
    "-f",
    "f32le",
    "-",
  );
  return { ...timeline, analysis: analyse([new Float32Array(new Uint8Array(bytes).buffer)], timeline.audio) };
}

test.each(SHIPPED.map((file) => [basename(file), file]))(
  "%s keeps 35 dB of luma at the default quality",
  async (_, file) => {
    const clip = planClip(await heard(file), REQUEST, () => undefined);
    const { files, lumas } = await page.evaluate((...args) => window.encodeAll(...args), clip, ["mp4", "webm"]);
    for (const [format, writes] of Object.entries(files)) {
      const handle = openSync(path(`clip.${format}`), "w");
      for (const [position, bytes] of writes) writeSync(handle, Buffer.from(bytes, "base64"), { position });
      closeSync(handle);
      expectGood(
        `clip.${format}`,
        lumas.map((luma) => Buffer.from(luma, "base64")),
      );
    }
  },
);

test("and so does the command, against its own PNG frames", async () => {
  const render = (output) =>
    succeed("render", "dragon-morph", "-o", output, "--size", "480x270", "--from", "12", "--to", "12.6", "--fps", "30");
  await render("frames/%03d.png");
  const truth = readdirSync(path("frames")).map((name) => lumaOf(readPng(path(`frames/${name}`)).rgb));
  for (const clip of ["whole.mp4", "whole.webm"]) {
    await render(clip);
    expectGood(clip, truth);
  }
});

test("an H.264 segment starts as sharp as a key frame in mid-stream", async () => {
  const file = timeline("turning.json", {
    duration: 2.5,
    size: [480, 270],
    fps: 10,
    scene: { c: [-0.8, 0.156], iterations: 100 },
    tracks: { rotation: keys([0, 0, "linear"], [2.5, 2]) },
  });
  const lumasOf = async (output, ...options) => {
    await succeed("render", file, "-o", output, "--samples", "1", ...options);
    return decodeLuma(path(output), 480, 270);
  };
  // Frame 20 is at 2 s, where one stream has a key frame too.
  const [truth, whole, cut] = await Promise.all([
    lumasOf("raw.y4m"),
    lumasOf("one-stream.mp4", "--segment-frames", "25"),
    lumasOf("segments.mp4", "--segment-frames", "5"),
  ]);
  const psnr = (frames, index) => decibels(meanSquaredError(frames[index], truth[index]));
  expect(cut).toHaveLength(25);
  expect(psnr(cut, 20)).toBeGreaterThan(psnr(whole, 20) - 0.5);
  for (const index of [21, 22, 23]) expect(psnr(cut, index)).toBeGreaterThan(psnr(whole, index) - 1.5);
  for (const index of [0, 5, 10, 15, 20]) expect(psnr(cut, index)).toBeGreaterThan(42);
});

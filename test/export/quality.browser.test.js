import { closeSync, openSync, readdirSync, writeSync } from "node:fs";
import { basename } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { analyse } from "../../src/audio/analysis.ts";
import { SAMPLE_RATE } from "../../src/audio/sound.ts";
import { QUALITY_PRESETS } from "../../src/cli/options.ts";
import { assetPath, loadTimeline } from "../../src/cli/timeline-file.ts";
import { planClip } from "../../src/export/plan/clip.ts";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { decibels, lumaOf, meanSquaredError, psnr } from "../support/compare.js";
import { decodeLuma, decodeMono } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { sharedScriptPage } from "../support/shared-browser.js";
import { keys, SHIPPED } from "../support/timelines.js";

const { path, succeed, timeline } = workspace({ browser: inSharedBrowser });
const REQUEST = {
  format: "mp4",
  size: { width: 480, height: 270 },
  from: 12,
  to: 12.6,
  fps: 30,
  ...QUALITY_PRESETS.good,
};

let page;
beforeAll(async () => {
  page = await sharedScriptPage("test/support/encoding-page.js");
});

function expect35Decibels(clip, truth) {
  const errors = decodeLuma(path(clip), 480, 270).map((frame, k) => meanSquaredError(frame, truth[k]));
  expect(errors).toHaveLength(18);
  // The error is scaled from limited to full range, which is the stricter measure.
  const meanError = (errors.reduce((a, b) => a + b) / errors.length) * (255 / 219) ** 2;
  expect(decibels(meanError), clip).toBeGreaterThanOrEqual(35);
}

/** Loads a timeline with the analysis of its soundtrack, which its drivers read. */
async function loadWithAnalysis(file) {
  const timeline = await loadTimeline(file);
  if (!timeline.audio) return timeline;
  const samples = decodeMono(assetPath(file, timeline.audio.file), SAMPLE_RATE);
  return { ...timeline, analysis: analyse([samples], timeline.audio) };
}

test.each(SHIPPED.map((file) => [basename(file), file]))(
  "%s keeps 35 dB of luma at the default quality",
  async (_, file) => {
    const clip = planClip(await loadWithAnalysis(file), REQUEST, () => undefined);
    const { files, lumas } = await page.evaluate((...args) => window.encodeAll(...args), clip, ["mp4", "webm"]);
    for (const [format, writes] of Object.entries(files)) {
      const handle = openSync(path(`clip.${format}`), "w");
      for (const [position, bytes] of writes) writeSync(handle, Buffer.from(bytes, "base64"), { position });
      closeSync(handle);
      expect35Decibels(
        `clip.${format}`,
        lumas.map((luma) => Buffer.from(luma, "base64")),
      );
    }
  },
);

test("the command keeps 35 dB of luma, against its own PNG frames", async () => {
  const render = (output) =>
    succeed("render", "dragon-morph", "-o", output, "--size", "480x270", "--from", "12", "--to", "12.6", "--fps", "30");
  await render("frames/%03d.png");
  const truth = readdirSync(path("frames")).map((name) => lumaOf(readPng(path(`frames/${name}`)).rgb));
  for (const clip of ["whole.mp4", "whole.webm"]) {
    await render(clip);
    expect35Decibels(clip, truth);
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
  // Frame 20 is at 2 s, where the unsegmented stream has a key frame too.
  const [truth, whole, cut] = await Promise.all([
    lumasOf("raw.y4m"),
    lumasOf("one-stream.mp4", "--segment-frames", "25"),
    lumasOf("segments.mp4", "--segment-frames", "5"),
  ]);
  const psnrAt = (frames, index) => psnr(frames[index], truth[index]);
  expect(cut).toHaveLength(25);
  expect(psnrAt(cut, 20)).toBeGreaterThan(psnrAt(whole, 20) - 0.5);
  for (const index of [21, 22, 23]) expect(psnrAt(cut, index)).toBeGreaterThan(psnrAt(whole, index) - 1.5);
  for (const index of [0, 5, 10, 15, 20]) expect(psnrAt(cut, index)).toBeGreaterThan(42);
});

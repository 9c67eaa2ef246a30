import { expect, test } from "vitest";
import { videoSettings } from "../../src/export/encode/video-settings.ts";
import { planClip } from "../../src/export/plan/clip.ts";
import { timelineOf } from "../support/timelines.js";

const REQUEST = { format: "gif", size: { width: 64, height: 64 }, fps: 60, from: 0, to: 2, samples: 1, quality: 75 };

test("where there is no encoder, as in Node, the codec is named and another way offered", async () => {
  await expect(videoSettings("mp4", REQUEST)).rejects.toThrow("This browser has no H.264 encoder. Record WebM");
});

test("a GIF is slowed to what viewers play, and says so", () => {
  const warnings = [];
  expect(planClip(timelineOf({}), REQUEST, (warning) => warnings.push(warning))).toMatchObject({
    fps: 50,
    frames: 100,
  });
  expect(warnings).toEqual([expect.stringContaining("recorded at 50")]);
});

test("a zoom past 32-bit floats is warned of", () => {
  const warnings = [];
  planClip(timelineOf({ scene: { zoom: 1e9, formula: "sin(z) + c" } }), { ...REQUEST, fps: 10 }, (warning) =>
    warnings.push(warning),
  );
  expect(warnings).toEqual([expect.stringContaining("turns to blocks")]);
});

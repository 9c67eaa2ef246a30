import { expect, test } from "vitest";
import { pixelsIn } from "../../../src/math/geometry.ts";
import { ZoomImageSchedule } from "../../../src/player/zoom/schedule.ts";
import { timelineOf } from "../../support/timelines.js";
import { DIVE, planOf, SIZE } from "./dive.js";

test("with unlimited time, the images ahead stay within the cache's bound", () => {
  const timeline = timelineOf(DIVE);
  const bytesOf = (zoomImage) => 8 * pixelsIn(zoomImage.size);
  const limits = {
    cacheBytes: 2e7,
    maxSamples: 1e6,
    minFrameSamples: 1e4,
    resamplingCost: 1e-9,
    maxFrameDensity: 2,
  };
  const schedule = new ZoomImageSchedule(limits, bytesOf);
  const input = {
    plan: planOf(timeline),
    playhead: { timeline, time: 0 },
    size: SIZE,
    frameBudget: 15,
    headStart: 1e9,
  };
  let bytes = 0;
  for (let request = schedule.ahead(input); request; request = schedule.ahead(input)) {
    request.level.image = request;
    bytes += bytesOf(request.zoomImage);
  }
  expect(bytes).toBeGreaterThan(1.5e7);
  expect(bytes).toBeLessThanOrEqual(2e7);
});

test("no image is wider than the GPU's textures", () => {
  const timeline = timelineOf(DIVE);
  const limits = { cacheBytes: 1e12, maxSamples: 1e9, minFrameSamples: 1e4, resamplingCost: 1e-9, maxFrameDensity: 2 };
  const input = { playhead: { timeline, time: 0 }, size: SIZE, frameBudget: 15, headStart: 1e9 };
  const widthWith = (maxSide) =>
    new ZoomImageSchedule({ ...limits, maxSide }, () => 1).ahead({ ...input, plan: planOf(timeline) }).zoomImage.size
      .width;
  const narrow = Math.floor(0.6 * widthWith(undefined));
  expect(widthWith(narrow)).toBeLessThanOrEqual(narrow);
});

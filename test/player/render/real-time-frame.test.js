import { expect, test } from "vitest";
import { needsManyDraws } from "../../../src/gpu/iterate/iterate-pass.ts";
import { REAL_TIME_SAMPLES } from "../../../src/gpu/real-time-samples.ts";
import { renderRequestOf } from "../../../src/passes/render-request.ts";
import { realTimeFrameOf, renderRealTimeFrame } from "../../../src/player/render/real-time-frame.ts";
import { compositionAt } from "../../../src/timeline/evaluate/composition.ts";
import { keys, timelineOf } from "../../support/timelines.js";

const SIZE = { width: 320, height: 180 };
const BLURRED_DIVE = timelineOf({
  fps: 30,
  scene: { mode: "mandelbrot", center: [0, 1], iterations: 100, shutter: 360 },
  tracks: { zoom: keys([0, 1, "linear"], [10, 1e10]) },
});

/**
 * Stands in for the renderer on a real GPU, and returns the shot's render request in place of a pass. Like the real
 * renderer, it pauses for a reference orbit if any scene that it must iterate is deep.
 */
const renderer = {
  gpu: { isSoftware: false },
  *frame({ shots: request }) {
    if ((request.subframes ?? [request.scene]).some((scene) => needsManyDraws(scene, request.size)))
      yield Promise.resolve();
    return request;
  },
};

function requestDrawnAt(time) {
  const realTimeFrame = realTimeFrameOf(compositionAt(BLURRED_DIVE, time), SIZE, () => undefined);
  return renderRealTimeFrame(renderer, realTimeFrame, SIZE, SIZE);
}

test("a playing frame has motion blur on a GPU", () => {
  const zooms = requestDrawnAt(1).subframes.map(({ zoom }) => zoom);
  expect(new Set(zooms).size).toBe(REAL_TIME_SAMPLES);
});

test("a playing frame whose shutter spans the threshold of deep zoom is drawn at once, without motion blur", () => {
  const times = Array.from({ length: 5000 }, (_, index) => index / 500);
  const lastShallowTime = times.findLast((time) => !needsManyDraws(compositionAt(BLURRED_DIVE, time).scene, SIZE));
  const { subframes } = renderRequestOf(compositionAt(BLURRED_DIVE, lastShallowTime).shots, SIZE, REAL_TIME_SAMPLES);
  expect(new Set(subframes.map((scene) => needsManyDraws(scene, SIZE)))).toEqual(new Set([false, true]));

  expect(requestDrawnAt(lastShallowTime)).toMatchObject({ samples: REAL_TIME_SAMPLES, subframes: undefined });
});

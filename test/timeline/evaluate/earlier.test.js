import fc from "fast-check";
import { expect, test } from "vitest";
import { compositionAt } from "../../../src/timeline/evaluate/composition.ts";
import { earlierShotOf, echoClockOf } from "../../../src/timeline/evaluate/earlier.ts";
import { keys, timelineOf } from "../../support/timelines.js";

test("the delay is exact at the usual frame rates, for at most 60 pictures a second, and near at any other", () => {
  const rates = [1, 12, 15, 24, 30, 48, 60, 120].map((fps) => echoClockOf(fps));
  expect(rates.map(({ rate }) => rate)).toEqual([12, 12, 60, 24, 60, 48, 60, 120]);
  expect(rates.map(({ rate, steps }) => rate / steps)).toEqual(Array(8).fill(12));
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 1000, noNaN: true }), (fps) => {
      const { rate, steps } = echoClockOf(fps);
      expect(Math.abs((12 * steps) / rate - 1)).toBeLessThan(0.0701);
      expect(rate / fps).toBeCloseTo(Math.round(rate / fps), 6);
    }),
  );
});

test("going back by delays lands on the very times of frames, so a step key falls the same way", () => {
  let shot = compositionAt(timelineOf({ duration: 10 }), 235 / 60).shots;
  for (let frame = 230; frame >= 0; frame -= 5) {
    shot = earlierShotOf(shot, echoClockOf(60));
    expect(shot.time).toBe(frame / 60);
  }
  expect(earlierShotOf(shot, echoClockOf(60))).toBeUndefined();
});

test("a loop's last shot keeps its past while it fades out after the seam, and the first shot has none", () => {
  const tracks = { rotation: keys([0, 0, "linear"], [2, 240]) };
  const shots = [
    { t: 0, transition: { type: "crossfade", duration: 1 } },
    { t: 3, tracks },
  ];
  const { under, over } = compositionAt(timelineOf({ duration: 4, loop: true, shots }), 0).shots;
  expect(under.scene.rotation).toBeCloseTo(120);
  expect(earlierShotOf(under, echoClockOf(60)).scene.rotation).toBeCloseTo(110);
  expect(earlierShotOf(over, echoClockOf(60))).toBeUndefined();
});

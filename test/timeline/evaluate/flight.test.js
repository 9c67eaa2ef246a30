import fc from "fast-check";
import { expect, test } from "vitest";
import { add, log10 } from "../../../src/math/exact.ts";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { withHeld } from "../../../src/timeline/model/timeline.ts";
import { offsetOf } from "../../../src/values/camera.ts";
import { keys, timelineOf } from "../../support/timelines.js";

const flight = (from, to, first, last) =>
  timelineOf({ tracks: { center: keys([0, from, "fly"], [10, to]), zoom: keys([0, first], [10, last]) } });
const UNIT = { width: 1, height: 1 };

test("a flight follows the paper's path, which is a half circle over the line of flight", () => {
  // With ρ² = 2 the points (2u, w) lie on a circle about the u axis.
  const timeline = flight([0, 0], [3, 0], 4, 2);
  const middle = (36 + 4 - 1) / 12;
  for (const time of [0.5, 3, 5, 8, 9.9]) {
    const { center, zoom } = sceneAt(timeline, time);
    expect(Math.hypot(2 * center[0] - middle, 4 / zoom)).toBeCloseTo(Math.hypot(middle, 1), 9);
  }
});

test("at any depth a flight meets its keys, keeps one of them in view, and never jumps", () => {
  const depth = fc.integer({ min: 0, max: 3000 });
  const property = fc.property(
    depth,
    depth,
    depth,
    fc.double({ min: 0.01, max: 9.99, noNaN: true }),
    (first, last, apart, time) => {
      const from = ["-0.75", "0.1"];
      const to = [add(from[0], `3e-${apart}`), add(from[1], `-1e-${apart}`)];
      const timeline = flight(from, to, `1e${first}`, `1e${last}`);
      const apartOnScreen = (a, b) => Math.hypot(...offsetOf(sceneAt(timeline, a), UNIT, sceneAt(timeline, b).center));
      for (const [key, near] of [
        [0, 1e-4],
        [10, 10 - 1e-4],
        [time, time + 1e-7],
      ]) {
        expect(apartOnScreen(key, near)).toBeLessThan(1e-2);
        expect(log10(sceneAt(timeline, near).zoom)).toBeCloseTo(log10(sceneAt(timeline, key).zoom), 2);
      }
      const distances = [from, to].map((point) => Math.hypot(...offsetOf(sceneAt(timeline, time), UNIT, point)));
      expect(distances.some((distance) => distance < 0.51)).toBe(true);
    },
  );
  fc.assert(property, { numRuns: 100 });
});

test("a flight between equal centres only zooms, and a held zoom is left alone", () => {
  expect(sceneAt(flight([1, 0], [1, 0], 1, 1e4), 5)).toMatchObject({ center: [1, 0], zoom: expect.closeTo(100, 6) });
  expect(sceneAt(withHeld(flight([0, 0], [3, 0], 100, 100), { zoom: 7 }), 5)).toMatchObject({
    center: [1.5, 0],
    zoom: 7,
  });
});

test("only the centre can fly", () => {
  expect(() => timelineOf({ tracks: { zoom: keys([0, 1, "fly"], [1, 2]) } })).toThrow('Only "center" can fly');
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { add, log10, parseExact, subtract, timesPowerOfTen } from "../../../src/math/exact.ts";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { checkValues } from "../../../src/timeline/format/parse-value.ts";
import { keys, timelineOf } from "../../support/timelines.js";

const DURATION = 10;
const hundredths = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);
const anyTime = hundredths(0, DURATION);
const monotoneEase = fc.constantFrom("spline", "linear", "smooth", "ease-in", "ease-out", "ease-in-out");
const anyEase = fc.oneof(
  monotoneEase,
  fc.constant("step"),
  fc.tuple(hundredths(0, 1), hundredths(-1, 2), hundredths(0, 1), hundredths(-1, 2)),
);
const longDecimal = fc.bigInt({ min: -(10n ** 60n), max: 10n ** 60n }).map((digits) => parseExact(`${digits}e-60`));
const shortPoint = fc.tuple(hundredths(-2, 2), hundredths(-2, 2));

const VALUES = {
  rotation: hundredths(-720, 720),
  zoom: fc.nat(2000).map((exponent) => parseExact(`3e${exponent}`)),
  c: fc.oneof(shortPoint, fc.tuple(longDecimal, longDecimal)),
  center: fc.oneof(shortPoint, fc.tuple(longDecimal, longDecimal)),
  iterations: fc.oneof(fc.constant("auto"), fc.integer({ min: 1, max: 1e6 })),
  mode: fc.constantFrom("julia", "mandelbrot"),
  interior: fc.constantFrom("red", "#123456", "oklch(0.7 0.1 200)"),
  palette: fc.constantFrom("ember", "gray", ["red", "blue"]),
};

function track(value, ease, { minLength = 1, lastTime = DURATION } = {}) {
  const key = fc.record({ t: fc.nat(lastTime * 2).map((n) => n / 2), value, ease });
  return fc.uniqueArray(key, { selector: ({ t }) => t, minLength, maxLength: 6 });
}

const everyTrack = (options) =>
  fc.record(Object.fromEntries(Object.entries(VALUES).map(([name, value]) => [name, track(value, anyEase, options)])));
const anyFile = fc.record({ loop: fc.boolean(), tracks: everyTrack() });
const spline = fc.constant("spline");
const smoothTracks = (options) =>
  fc.record({
    rotation: track(VALUES.rotation, spline, options),
    c: track(shortPoint, spline, options),
    center: track(shortPoint, spline, options),
    zoom: track(hundredths(1, 30), spline, options),
  });

/** Velocities of the numbers in a scene, just before (−1) or just after (1) a time. */
function velocities(timeline, time, side) {
  const epsilon = 1e-7 * side;
  const numbers = ({ rotation, c, center, zoom }) => [rotation / 100, ...c, ...center, log10(zoom)].map(Number);
  const here = numbers(sceneAt(timeline, time));
  const there = numbers(sceneAt(timeline, time + epsilon));
  return here.map((value, index) => (there[index] - value) / epsilon);
}

function expectSameVelocities(a, b) {
  for (const [index, velocity] of a.entries()) expect(Math.abs(velocity - b[index])).toBeLessThan(0.005);
}

test("keys are hit exactly", () => {
  fc.assert(
    fc.property(anyFile, (file) => {
      const timeline = timelineOf(file);
      for (const [name, keyList] of Object.entries(file.tracks)) {
        for (const { t, value } of keyList) expect(sceneAt(timeline, t)[name]).toEqual(value);
      }
    }),
    { numRuns: 60 },
  );
});

test("neither the order of evaluation nor the order of keys matters", () => {
  fc.assert(
    fc.property(anyFile, fc.array(anyTime, { minLength: 2, maxLength: 5 }), (file, times) => {
      const forward = timelineOf(file);
      const tracks = Object.entries(file.tracks).map(([name, keyList]) => [name, keyList.toReversed()]);
      const backward = timelineOf({ ...file, tracks: Object.fromEntries(tracks.toReversed()) });
      expect(
        times
          .toReversed()
          .map((time) => sceneAt(backward, time))
          .toReversed(),
      ).toEqual(times.map((time) => sceneAt(forward, time)));
    }),
    { numRuns: 60 },
  );
});

test("every scene is plain JSON that is valid as a file's scene", () => {
  fc.assert(
    fc.property(fc.record({ loop: fc.boolean(), tracks: everyTrack() }), anyTime, (file, time) => {
      const scene = sceneAt(timelineOf(file), time);
      expect(checkValues(JSON.parse(JSON.stringify(scene)))).toEqual(scene);
    }),
  );
});

test("loops close in value", () => {
  fc.assert(
    fc.property(everyTrack({ lastTime: DURATION - 0.5 }), (tracks) => {
      const timeline = timelineOf({ loop: true, tracks });
      expect(sceneAt(timeline, DURATION)).toEqual(sceneAt(timeline, 0));
    }),
  );
});

test("looping splines close in speed", () => {
  fc.assert(
    fc.property(smoothTracks(), (tracks) => {
      const timeline = timelineOf({
        loop: true,
        tracks: { rotation: tracks.rotation, c: tracks.c, zoom: tracks.zoom },
      });
      expectSameVelocities(velocities(timeline, DURATION, -1), velocities(timeline, 0, 1));
    }),
  );
});

test("splines pass their keys with continuous speed, and are at rest at the ends", () => {
  fc.assert(
    fc.property(smoothTracks({ minLength: 2 }), ({ center, zoom, ...others }) => {
      // The zoom is keyed where the centre is, as in a camera move.
      const zooms = center.map(({ t }, index) => ({ t, value: zoom[index % zoom.length].value }));
      const timeline = timelineOf({ tracks: { ...others, center, zoom: zooms } });
      for (const { t } of [...center, ...others.c, ...others.rotation])
        expectSameVelocities(velocities(timeline, t, -1), velocities(timeline, t, 1));
    }),
    { numRuns: 100 },
  );
});

test("a scalar spline never overshoots, whatever its neighbours do", () => {
  fc.assert(
    fc.property(
      track(VALUES.rotation, fc.oneof(spline, monotoneEase), { minLength: 2 }),
      fc.boolean(),
      hundredths(0, 1),
      (keyList, loop, fraction) => {
        const timeline = timelineOf({ loop, tracks: { rotation: keyList } });
        timeline.tracks.rotation.slice(1).forEach((to, index) => {
          const from = timeline.tracks.rotation[index];
          const { rotation } = sceneAt(timeline, from.t + (to.t - from.t) * fraction);
          expect(rotation).toBeGreaterThanOrEqual(Math.min(from.value, to.value) - 1e-9);
          expect(rotation).toBeLessThanOrEqual(Math.max(from.value, to.value) + 1e-9);
        });
      },
    ),
  );
});

test("the target of a dive never leaves the frame, at any depth, in or out", () => {
  const offset = hundredths(-1.9, 1.9);
  const dive = fc.record({
    target: fc.tuple(longDecimal, longDecimal),
    seenAt: fc.tuple(offset, offset),
    startDepth: fc.nat(500),
    decades: fc.integer({ min: 1, max: 3000 }),
  });
  fc.assert(
    fc.property(
      dive,
      monotoneEase,
      monotoneEase,
      fc.boolean(),
      anyTime,
      ({ target, seenAt, startDepth, decades }, centerEase, zoomEase, outward, time) => {
        const above = target.map((part, axis) => add(part, timesPowerOfTen(seenAt[axis], -startDepth)));
        const pair = (shallow, deep, ease) =>
          keys([0, outward ? deep : shallow, ease], [DURATION, outward ? shallow : deep]);
        const tracks = {
          center: pair(above, target, centerEase),
          zoom: pair(`1e${startDepth}`, `1e${startDepth + decades}`, zoomEase),
        };
        const { center, zoom } = sceneAt(timelineOf({ tracks }), time);
        for (const axis of [0, 1])
          expect(10 ** (log10(subtract(center[axis], target[axis])) + log10(zoom))).toBeLessThanOrEqual(
            Math.abs(seenAt[axis]) + 1e-6,
          );
      },
    ),
  );
});

test("each waypoint of a dive stays in the frame on the way to it", () => {
  const offset = hundredths(-1.4, 1.4);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(offset, offset, fc.integer({ min: 1, max: 60 })), { minLength: 2, maxLength: 4 }),
      fc.nat(999),
      (steps, thousandths) => {
        const stops = [{ center: [0, 0], depth: 0 }];
        for (const [x, y, decades] of steps) {
          const { center, depth } = stops.at(-1);
          stops.push({
            center: [add(center[0], timesPowerOfTen(x, -depth)), add(center[1], timesPowerOfTen(y, -depth))],
            depth: depth + decades,
          });
        }
        const tracks = {
          center: stops.map(({ center }, t) => ({ t, value: center })),
          zoom: stops.map(({ depth }, t) => ({ t, value: `1e${depth}` })),
        };
        steps.forEach((_, step) => {
          const { center, zoom } = sceneAt(timelineOf({ tracks }), step + thousandths / 1000);
          for (const axis of [0, 1])
            expect(10 ** (log10(subtract(center[axis], stops[step + 1].center[axis])) + log10(zoom))).toBeLessThan(2);
        });
      },
    ),
  );
});

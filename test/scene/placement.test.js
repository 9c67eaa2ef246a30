import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluatePlane, planeOf } from "../../src/expression/plane.ts";
import { findMinibrot } from "../../src/orbit/minibrot.ts";
import { ZoomPlan } from "../../src/passes/zoom/zoom-plan.ts";
import { grabbedOffset, slid, turned } from "../../src/player/sphere-gestures.ts";
import { freeValues } from "../../src/scene/fractal.ts";
import { overlay } from "../../src/scene/overlay.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { pixelPoint } from "../../src/scene/placement.ts";
import { deepFamily, precisionWarning } from "../../src/scene/precision.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { parseValue } from "../../src/timeline/format/parse-value.ts";
import { zoomAbout } from "../../src/values/camera.ts";
import { NAMED_PLANES } from "../../src/values/named-planes.ts";
import { directionAt, pointOfDirection } from "../support/sphere.js";
import { keys, timelineOf } from "../support/timelines.js";

const SIZE = { width: 800, height: 400 };
const sceneOf = (values) => ({ ...DEFAULT_SCENE, ...values });
const apart = (a, b) => Math.hypot(Number(a[0]) - Number(b[0]), Number(a[1]) - Number(b[1]));
const directionUnder = (scene, [x, y]) => directionAt(scene, SIZE, [x + 400, y + 200]);
const pointUnder = (scene, offset) => pointOfDirection(scene, directionUnder(scene, offset));
const through = (name, w, free) => evaluatePlane(planeOf(NAMED_PLANES[name]), freeValues(sceneOf(free)), w).point;

const spheres = fc.record({
  projection: fc.constantFrom("sphere", "dome", "equirectangular"),
  tilt: fc.integer({ min: -180, max: 180 }),
  rotation: fc.integer({ min: -180, max: 180 }),
  flip: fc.boolean(),
  center: fc.constant([0.3, -0.2]),
  zoom: fc.constantFrom(0.5, 3),
});
const offsets = fc
  .tuple(fc.integer({ min: -120, max: 120 }), fc.integer({ min: -120, max: 120 }))
  .map(([x, y]) => [x + 0.5, y + 0.5]);
const isFarFromInfinity = (scene, offset) => directionUnder(scene, offset)[2] > -0.7;

test("a ready-made plane's name stands for its expression, and a misspelt one gets a suggestion", () => {
  expect(parseValue("plane", "Inverted Lambda")).toEqual({ plane: "1/(2w) - 1/(4w^2)" });
  expect(parseValue("plane", "Möbius")).toEqual({ plane: NAMED_PLANES.mobius });
  expect(() => parseValue("plane", "lamda")).toThrow('Did you mean "lambda"?');
  expect(() => parseValue("plane", "1/z")).toThrow('"z" is not a variable');
  for (const name of Object.keys(NAMED_PLANES)) expect(() => planeOf(name)).toThrow();
});

test("the ready-made planes put the Mandelbrot set's landmarks where their names say", () => {
  // The multiplier λ is 1 at the cusp, c = 1/4, and −1 at the neck, c = −3/4.
  expect(apart(through("lambda", [1, 0]), [0.25, 0])).toBeLessThan(1e-12);
  expect(apart(through("inverted-lambda", [-1, 0]), [-0.75, 0])).toBeLessThan(1e-12);
  expect(apart(through("unrolled", [Math.PI, 0]), [-0.75, 0])).toBeLessThan(1e-12);
  expect(apart(through("mobius", [3, 4]), [3, 4])).toBeLessThan(1e-12);
  expect(apart(through("inside-out", [3, 4], { q: 0 }), [3, 4])).toBeLessThan(1e-12);
  expect(apart(through("inside-out", [3, 4], { q: 1 }), [0.12, -0.16])).toBeLessThan(1e-12);
});

test("a zoom that is too deep for a plane is warned of, and is not iterated by perturbation", () => {
  const deep = sceneOf({ mode: "mandelbrot", center: [0, 1], zoom: 1e9, plane: "1/w" });
  expect(deepFamily(deep, SIZE, "floats")).toBeUndefined();
  expect(precisionWarning(deep, SIZE, "floats")).toContain('Only "plane": "w" goes deeper.');
  expect(precisionWarning(deep, SIZE, "doubles")).toBeUndefined();
  expect(precisionWarning({ ...deep, zoom: "1e400" }, SIZE, "doubles")).toContain("about 9e13");
});

test("a plane that magnifies runs out of precision at a zoom of 1, and one that does not, does not", () => {
  expect(precisionWarning(sceneOf({ plane: "i + w/1e7" }), SIZE, "floats")).toContain("turns to blocks");
  expect(precisionWarning(sceneOf({ plane: "1/w" }), SIZE, "floats")).toBeUndefined();
});

test("the point under the pointer is the one that solid geometry gives, through the plane", () => {
  fc.assert(
    fc.property(spheres, offsets, (values, offset) => {
      fc.pre(isFarFromInfinity(values, offset));
      const [re, im] = pointUnder(values, offset);
      expect(apart(pixelPoint(sceneOf({ ...values, plane: "i*w" }), SIZE, offset), [-im, re])).toBeLessThan(0.002);
    }),
  );
});

test("there is no point on the background, or at a pole", () => {
  expect(pixelPoint(sceneOf({ projection: "sphere" }), SIZE, [300, 0])).toBeUndefined();
  expect(pixelPoint(sceneOf({ plane: "1/w" }), SIZE, [0, 0])).toBeUndefined();
});

test("on a sphere, panning and zooming keep the point that is under the pointer there", () => {
  fc.assert(
    fc.property(spheres, offsets, offsets, (view, from, to) => {
      fc.pre(isFarFromInfinity(view, from) && isFarFromInfinity(view, to));
      const numbers = ({ center, zoom = view.zoom }) => ({ ...view, center: center.map(Number), zoom: Number(zoom) });
      const zoomed = numbers(zoomAbout(view, SIZE, grabbedOffset(view, SIZE, from), 2));
      expect(apart(pointUnder(numbers(slid(view, SIZE, from, to)), to), pointUnder(view, from))).toBeLessThan(1e-9);
      expect(apart(pointUnder(zoomed, from), pointUnder(view, from))).toBeLessThan(1e-9);
    }),
  );
});

test("a drag near the middle of a sphere that is on its side carries the picture with the pointer", () => {
  const moves = fc.constantFrom([4, 0], [0, 4], [-3, -3]);
  fc.assert(
    fc.property(spheres, fc.constantFrom(90, -90), moves, (values, tilt, [right, down]) => {
      const view = { ...values, tilt: values.projection === "equirectangular" ? 0 : tilt };
      const after = { ...view, ...turned(view, SIZE, [1, 1], [1 + right, 1 + down]) };
      const grabbed = pointUnder(view, [1, 1]);
      const leftBehind = apart(pointUnder(view, [1 + right, 1 + down]), grabbed);
      expect(apart(pointUnder(after, [1 + right, 1 + down]), grabbed)).toBeLessThan(0.05 * leftBehind);
    }),
  );
});

test("the minibrot finder looks through a projection, and refuses a plane", () => {
  // The point at −1.7549 is on the equator, a quarter of the way across.
  const scene = sceneOf({ mode: "mandelbrot", center: [-1.7549, -0.1], zoom: 20, projection: "equirectangular" });
  expect(findMinibrot({ scene, size: SIZE, offset: [-200, 0] }).period).toBe(3);
  expect(() => findMinibrot({ scene: { ...scene, plane: "1/w" }, size: SIZE, offset: [0, 0] })).toThrow('Set "plane"');
});

test("a dive through a plane is resampled from zoom images, and one on a sphere is not, even where it begins", () => {
  const zoom = keys([0, 5], [1, 5, "linear"], [5, 80]);
  const resampledFrames = (values) => {
    const timeline = timelineOf({ duration: 5, scene: { iterations: 5000, ...values }, tracks: { zoom } });
    const plan = new ZoomPlan(timeline, { size: SIZE, fps: 30, samples: 4 });
    const times = Array.from({ length: 150 }, (_, frame) => frame / 30);
    return times.filter((time) => plan.sourcesAt(time, sceneAt(timeline, time))).length;
  };
  expect(resampledFrames({ plane: "1/w" })).toBeGreaterThan(140);
  expect(resampledFrames({ projection: "dome" })).toBe(0);
});

test("a stale picture of a globe is shown where it was, whatever the camera has done since", () => {
  const stale = { scene: sceneOf({ projection: "sphere" }), size: { width: 400, height: 200 } };
  const now = { scene: sceneOf({ projection: "sphere", zoom: 9, center: [1, 1], rotation: 40 }), size: SIZE };
  const { middle, right } = overlay(now, stale);
  expect(apart(middle, [0, 0]) + apart(right, [0.5, 0])).toBeLessThan(1e-9);
});

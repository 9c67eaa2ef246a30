import { expect, test } from "vitest";
import { log10 } from "../../../src/math/exact.ts";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { withHeld } from "../../../src/timeline/model/timeline.ts";
import { keys, timelineOf } from "../../support/timelines.js";

const valueAt = (name, track, time, fields) =>
  sceneAt(timelineOf({ tracks: { [name]: track }, ...fields }), time)[name];

test.each([
  ["linear", 25],
  ["step", 0],
  ["smooth", 15.625],
  ["spline", 15.625],
  // From bisection of the CSS curves.
  ["ease-in", 9.3465],
  ["ease-out", 37.8138],
  ["ease-in-out", 12.9162],
  [[0.25, 0.1, 0.25, 1], 40.8511],
])("a quarter of the way through a key interval, the ease %j has covered %d of 100", (ease, expected) => {
  expect(valueAt("rotation", keys([2, 0, ease], [6, 100]), 3)).toBeCloseTo(expected, 3);
});

test("a track holds before its first key and after its last", () => {
  expect([0, 9].map((time) => valueAt("rotation", keys([2, 10], [6, 20]), time))).toEqual([10, 20]);
});

test("a loop wraps from the last key to the first", () => {
  const track = keys([2, 10, "linear"], [8, 50, "linear"]);
  expect([9, 0, 1, 11].map((time) => valueAt("rotation", track, time, { loop: true }))).toEqual([40, 30, 20, 20]);
});

test("a loop with keys at both ends matches only their speeds, so a full turn is steady", () => {
  for (const time of [0.5, 3, 9.5])
    expect(valueAt("rotation", keys([0, 0], [10, 360]), time, { loop: true })).toBeCloseTo(36 * time, 9);
});

test("names and booleans switch at the key", () => {
  expect([4.999, 5].map((time) => valueAt("mode", keys([0, "julia"], [5, "mandelbrot"]), time))).toEqual([
    "julia",
    "mandelbrot",
  ]);
  expect([4.999, 5].map((time) => valueAt("flip", keys([0, false], [5, true]), time))).toEqual([false, true]);
});

test("iterations stay whole, and switch to and from auto", () => {
  const track = keys([0, 100, "linear"], [3, 200], [6, "auto"], [9, 50]);
  expect([1, 5, 7].map((time) => valueAt("iterations", track, time))).toEqual([133, 200, "auto"]);
});

test("zoom interpolates its logarithm, past the range of doubles", () => {
  expect(valueAt("zoom", keys([0, 1, "linear"], [10, 100]), 5)).toBe(10);
  expect(log10(valueAt("zoom", keys([0, 1, "linear"], [10, "1e1000"]), 7.5))).toBeCloseTo(750, 9);
});

test("colours blend in OKLab", () => {
  expect(valueAt("interior", keys([0, "black", "linear"], [10, "white"]), 5)).toBe("#636363");
  expect(valueAt("palette", keys([0, "gray", "linear"], [10, "gold"]), 2.5)).toEqual({
    from: "gray",
    to: "gold",
    mix: 0.25,
  });
});

test("c keeps every digit between its keys", () => {
  const digits = `0.${"1234567890".repeat(40)}`;
  expect(valueAt("c", keys([0, [`${digits}1`, 0], "linear"], [10, [`${digits}5`, 0]]), 5)).toEqual([`${digits}3`, 0]);
});

test("at a steady zoom the centre moves as any point does", () => {
  expect(valueAt("center", keys([0, [0, 0], "linear"], [10, [1, -2]]), 2.5)).toEqual([0.25, -0.5]);
});

test("a curve that overshoots stays within the parameter's range", () => {
  expect(valueAt("bailout", keys([0, 2, [0.5, -5, 0.5, 1]], [10, 100]), 2)).toBe(1.01);
});

test("a held value wins over its track", () => {
  expect(sceneAt(withHeld(timelineOf({ tracks: { zoom: keys([0, 2], [10, 8]) } }), { zoom: 3 }), 5).zoom).toBe(3);
});

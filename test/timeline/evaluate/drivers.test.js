import { expect, test } from "vitest";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { readTimeline } from "../../../src/timeline/format/read.ts";
import { withHeld } from "../../../src/timeline/model/timeline.ts";
import { keys, timelineOf } from "../../support/timelines.js";

const DIGITS = "1234567890".repeat(30);

test("a driver is applied last, to what the track gave, and a held value wins over both", () => {
  const timeline = timelineOf({
    bpm: 120,
    tracks: { rotation: keys([0, 0, "linear"], [10, 100]) },
    drivers: { rotation: "value + t + beat/8" },
  });
  expect(sceneAt(timeline, 2).rotation).toBe(22.5);
  expect(sceneAt(withHeld(timeline, { rotation: 7 }), 2).rotation).toBe(7);
});

test("in a loop, t starts again with each cycle", () => {
  expect(sceneAt(timelineOf({ loop: true, drivers: { rotation: "t" } }), 23).rotation).toBe(3);
});

test.each([
  ["c", [1, 2], "value * i", [-2, 1]],
  ["c", [1, 2], "1 - value", [0, -2]],
  ["c", [1, 2], "value + value", [2, 4]],
  ["center", [`0.1${DIGITS}1`, 0], "t/10 + value - i", [`0.3${DIGITS}1`, -1]],
  ["zoom", "3e1000", "t * value / 4", "1.5e1000"],
  ["zoom", 3, "value^t", 9],
  ["zoom", 3, "1e-9", 1e-6],
  ["iterations", "auto", "value / 3", 333],
  ["bailout", 4, "-t", 1.01],
  ["rotation", 0, "3 + 4i", 3],
])("%s of %j driven by %j", (name, value, driver, expected) => {
  expect(sceneAt(timelineOf({ scene: { [name]: value }, drivers: { [name]: driver } }), 2)[name]).toEqual(expected);
});

test("where a driver has no usable result, the parameter keeps its value", () => {
  const scene = { rotation: 5, zoom: 3, c: [1, 2] };
  expect(sceneAt(timelineOf({ scene, drivers: { rotation: "1/t", zoom: "value * t", c: "log(t)" } }), 0)).toMatchObject(
    scene,
  );
});

test.each([
  ['"zoom": "1 + vlaue"', 'show.json:2:14: "vlaue" is not a variable or a function. Did you mean "value"?'],
  ['"zoom": "1 + beat"', 'show.json:2:14: "beat" needs a tempo'],
  ['"zoom": 2', 'show.json:2:9: "zoom" must be an expression in quotes'],
  ['"zom": "t"', 'show.json:2:1: "zom" is not a parameter. Did you mean "zoom"?'],
  ['"palette": "t"', 'show.json:2:1: "palette" is not a number, so it cannot have a driver. Key it under "tracks".'],
])("%s is refused", (line, message) => {
  expect(() => readTimeline(`{ "version": 1, "duration": 1, "drivers": {\n${line} } }`, "show.json")).toThrow(message);
});

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Failure } from "../../../src/base/failure.ts";
import { readTimeline } from "../../../src/timeline/format/read.ts";
import { keys, SHIPPED, timelineOf } from "../../support/timelines.js";

const withLine = (line) => `{ "version": 1, "duration": 4,\n${line} }`;

test("only version and duration are required", () => {
  expect(timelineOf({})).toMatchObject({
    fps: 60,
    size: { width: 1920, height: 1080 },
    loop: false,
    scene: { mode: "julia", c: [-0.8, 0.156], center: [0, 0], zoom: 1, iterations: "auto", coloring: "smooth" },
  });
});

test("comments and trailing commas are allowed, and unquoted numbers keep every digit", () => {
  const { scene } = readTimeline(
    withLine('/* a */ "scene": { "zoom": 1E400, "c": [0.12345678901234567890123, "2"], }, // b\n'),
    "x",
  );
  expect(scene).toMatchObject({ zoom: "1e400", c: ["0.12345678901234567890123", 2] });
});

test("every point may be a complex number, and a size may be a name", () => {
  const deep = "-0.743643887037158704752191506114774";
  const timeline = timelineOf({
    size: "4K",
    scene: { center: `${deep} + 1e-400i` },
    shots: [{ t: 0, scene: { trapCenter: "-i" }, tracks: { c: keys([0, "-0.8+0.156i"], [1, [0, 1]]) } }],
  });
  expect(timeline).toMatchObject({
    size: { width: 3840, height: 2160 },
    scene: { center: [deep, "1e-400"] },
    shots: [{ scene: { trapCenter: [0, -1] }, tracks: { c: [{ value: [-0.8, 0.156] }, { value: [0, 1] }] } }],
  });
});

test("keys out of order are sorted", () => {
  const { tracks } = timelineOf({ bpm: 120, tracks: { zoom: keys(["0:03", 3], [1, 1], ["4b", 2]) } });
  expect(tracks.zoom.map(({ t, value }) => [t, value])).toEqual([
    [1, 1],
    [2, 2],
    [3, 3],
  ]);
});

test.each([
  ['"scene": { "zom": 2 }', '2:12: "zom" is not a parameter. Did you mean "zoom"?'],
  ['"tracks": { "centre": [] }', '2:13: "centre" is not a parameter. Did you mean "center"?'],
  ['"scene": { "__proto__": 2 }', '2:12: "__proto__" is not a parameter.'],
  ['"fsp": 30', '2:1: "fsp" is not a field of a timeline. Did you mean "fps"?'],
  ['"scene": { "zoom": -2 }', '2:20: "zoom" must be a positive number'],
  ['"scene": { "zoom": 0 }', '2:20: "zoom" must be a positive number'],
  ['"scene": { "flip": "yes" }', '2:20: "flip" must be true or false, not "yes".'],
  ['"scene": { "mode": "mandlebrot" }', 'Did you mean "mandelbrot"?'],
  ['"scene": { "iterations": 1.5 }', '2:26: "iterations" must be "auto" or a whole number'],
  ['"scene": { "c": [1] }', '2:17: "c" must be a point, [re, im], not [1].'],
  ['"scene": { "c": [1, "0,5"] }', '2:21: This item of "c" must be a decimal'],
  ['"scene": { "c": "1+2" }', '2:17: "c" must be a point, [re, im] or a complex number'],
  ['"scene": { "c": "1e10i" }', "within ±1e9"],
  ['"scene": { "c": "-0,8+0,156i" }', "in place of a decimal comma"],
  ['"size": "16:9"', '2:9: "size" must be [width, height], or WIDTHxHEIGHT'],
  ['"scene": { "palette": "embre" }', 'Did you mean "ember"?'],
  ['"scene": { "palette": [] }', "2:23: A palette needs at least one colour."],
  ['"scene": { "palette": ["red", "rde"] }', '2:31: This item of "palette" must be an opaque CSS colour'],
  ['"scene": { "palette": [{ "at": 2, "color": "red" }] }', '2:32: "at" must be a number from 0 to 1, not 2.'],
  ['"scene": { "interior": "#0008" }', '"interior" must be an opaque CSS colour'],
  ['"scene": { "zoom": 1, "zoom": 2 }', '2:23: "zoom" is given twice.'],
  ['"tracks": { "zoom": [{ "t": 1, "value": 1 }, { "t": "0:01", "value": 2 }] }', '2:53: "zoom" has two keys at 1 s.'],
  ['"tracks": { "zoom": [{ "t": "4b", "value": 1 }] }', '2:29: "4b" is in beats, but the timeline has no "bpm".'],
  ['"tracks": { "zoom": [{ "t": -1, "value": 1 }] }', "2:29: A time cannot be negative"],
  ['"tracks": { "zoom": [{ "t": 1 }] }', '2:22: The value of this "zoom" key is missing.'],
  ['"tracks": { "zoom": [{ "t": 1, "value": 1, "ease": "linaer" }] }', 'Did you mean "linear"?'],
  [
    '"tracks": { "zoom": [{ "t": 1, "value": 1, "ease": [2, 0, 1, 1] }] }',
    '2:53: This item of "ease" must be a number from 0 to 1',
  ],
  ['"loop": true, "tracks": { "zoom": [{ "t": 5, "value": 1 }] }', "2:43: This key at 5 s is past the end of a loop"],
  ['"fps": 30 "loop": true', "2:11: Broken JSON: expected a comma"],
  [`"title": ${"[".repeat(100_000)}`, "nested more than"],
])("%.70s is refused with its place and cause", (line, message) => {
  const read = () => readTimeline(withLine(line), "show.json");
  expect(read).toThrow(message);
  expect(read).toThrow(/^show\.json:2:\d+: [^\n]+$/);
});

test.each([
  ['{ "version": 2, "novelty": 1 }', /^show\.json:1:14: This file is version 2.*Update Escapement to open it\.$/],
  ['{ "version": 1 }', '"duration" is missing'],
  ['{ "version": 1, "duration": 0 }', '"duration" must be more than 0'],
  ["[]", "A timeline must be an object"],
  ["", "The file is empty"],
])("%j is refused", (text, message) => expect(() => readTimeline(text, "show.json")).toThrow(message));

test("a damaged file either reads or gives a Failure", () => {
  const texts = SHIPPED.map((path) => readFileSync(path, "utf8"));
  const garbage = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.constantFrom("null", "[]", "{}", "1e999", '""', "-", "true"),
  );
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.nat(1500), fc.nat(8), garbage, (text, at, length, insert) => {
      try {
        expect(readTimeline(text.slice(0, at) + insert + text.slice(at + length), "x").duration).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(Failure);
      }
    }),
    { numRuns: 1000 },
  );
});

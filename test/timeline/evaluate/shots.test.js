import fc from "fast-check";
import { expect, test } from "vitest";
import { Failure } from "../../../src/base/failure.ts";
import { compositionAt } from "../../../src/timeline/evaluate/composition.ts";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { subframesOf } from "../../../src/timeline/evaluate/shutter.ts";
import { assetsOf } from "../../../src/timeline/format/assets.ts";
import { loadIncludes } from "../../../src/timeline/format/includes.ts";
import { readTimeline } from "../../../src/timeline/format/read.ts";
import { withHeld } from "../../../src/timeline/model/timeline.ts";
import { keys, timelineOf } from "../../support/timelines.js";

const textOf = (fields) => JSON.stringify({ version: 1, duration: 10, ...fields });
/** Reads "show.json" from an object of files by path. */
async function open(files) {
  const read = async ({ path }) => {
    if (!files[path]) throw new Failure(`Cannot read ${path}.`);
    return new TextEncoder().encode(textOf(files[path]));
  };
  const text = textOf(files["show.json"]);
  return readTimeline(text, "show.json", await loadIncludes(text, read));
}
const RAMP = { tracks: { rotation: keys([0, 0, "linear"], [10, 100]) } };

test("a shot has a local time, and inherits unset values from the timeline, at the timeline's time", () => {
  const timeline = timelineOf({
    scene: { zoom: 3, bloom: 1 },
    tracks: { p: keys([0, 0, "linear"], [10, 10]), q: keys([0, 1]) },
    drivers: { rotation: "value + 1000" },
    shots: [{ t: 4, scene: { zoom: 5, q: 7 }, ...RAMP, drivers: { rotation: "2 value", r: "t" } }],
  });
  expect(sceneAt(timeline, 3)).toMatchObject({ zoom: 3, p: 3, q: 1, rotation: 1000 });
  expect(sceneAt(timeline, 6)).toMatchObject({ zoom: 5, bloom: 1, p: 6, q: 7, r: 2, rotation: 1040 });
  expect(sceneAt(withHeld(timeline, { zoom: 9, rotation: 1 }), 6)).toMatchObject({ zoom: 9, rotation: 1 });
});

test("a cut on a beat falls on that frame at any tempo", () =>
  fc.assert(
    fc.property(fc.integer({ min: 60, max: 200 }), fc.integer({ min: 1, max: 400 }), (bpm, beat) => {
      const timeline = timelineOf({ bpm, duration: 500, beatOffset: 0.1, shots: [{ t: `${beat}b`, scene: { p: 7 } }] });
      const frameAt = (frame) => sceneAt(timeline, 0.1 + frame / bpm).p;
      expect([frameAt(beat * 60 - 1), frameAt(beat * 60)]).toEqual([2, 7]);
    }),
  ));

test("an included file plays from its start time at its speed, and the shot's parameters override it", async () => {
  const timeline = await open({
    "show.json": { shots: [{ t: 1, file: "parts/a.json", from: "4b", speed: 2, scene: { p: 5 } }] },
    "parts/a.json": { bpm: 120, loop: true, scene: { p: 3, q: 4 }, ...RAMP, shots: [{ t: 8, file: "../b.json" }] },
    "b.json": { drivers: { q: "t" }, titles: [{ image: "art\\logo.png" }] },
  });
  expect(sceneAt(timeline, 2)).toMatchObject({ rotation: 40, p: 5, q: 4 });
  expect([sceneAt(timeline, 4.5).q, sceneAt(timeline, 5.5).rotation]).toEqual([1, 10]);
  expect(assetsOf(timeline).map(({ path }) => path)).toEqual(["parts/a.json", "b.json", "art/logo.png"]);
});

test.each([
  [
    "itself",
    { "show.json": { shots: [{ t: 0, file: "./show.json" }] } },
    /^show.json:1:\d+: "show.json" includes itself/,
  ],
  [
    "itself through another",
    { "show.json": { shots: [{ t: 0, file: "a/b.json" }] }, "a/b.json": { shots: [{ t: 0, file: "../show.json" }] } },
    /^a\/b.json:1:\d+: "show.json" includes itself/,
  ],
  ["a missing file", { "show.json": { shots: [{ t: 0, file: "no.json" }] } }, /^show.json:1:\d+: Cannot read no.json/],
  [
    "a broken file",
    { "show.json": { shots: [{ t: 0, file: "a.json" }] }, "a.json": { zom: 1 } },
    /^a.json:1:28: "zom"/,
  ],
])("a timeline that includes %s is refused", (_, files, message) => expect(open(files)).rejects.toThrow(message));

test("a few files that would make billions of shots are refused", async () => {
  const many = (file) => ({ duration: 100, shots: Array.from({ length: 50 }, (_, t) => ({ t, file })) });
  const chain = Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`${n}.json`, many(`${n + 1}.json`)]));
  await expect(open({ "show.json": many("1.json"), ...chain, "6.json": {} })).rejects.toThrow(/more than 20000 shots/);
});

test.each([
  [{ shots: [{ t: 1 }, { t: "0:01" }] }, "Two shots start at 1 s"],
  [{ shots: [{ t: 1, transition: "wipe" }, { t: 1.5 }] }, "the next shot starts after 0.5 s"],
  [{ shots: [{ t: 1, transition: "crosfade" }] }, 'Did you mean "crossfade"?'],
  [{ shots: [{ t: 1, speed: 2 }] }, 'a shot that shows a "file"'],
  [{ shots: [{ t: 1, drivers: { p: "bass" } }] }, "needs a soundtrack"],
  [{ titles: [{ t: 1 }] }, 'either "text" or "image"'],
  [{ titles: [{ text: "a", tracks: { zoom: [] } }] }, '"zoom" is not a parameter'],
])("%j is refused", (fields, message) => expect(() => timelineOf(fields)).toThrow(message));

test("in a crossfade the shot before runs on, and in a loop the last leads into the first", () => {
  const shots = [0, 6].map((t) => ({ t, transition: { type: "crossfade", duration: 2 }, ...RAMP }));
  const seen = (time) => {
    const { scene, shots: tree } = compositionAt(timelineOf({ loop: true, shots }), time);
    return [scene.rotation, tree.under?.scene.rotation, tree.blend?.progress];
  };
  expect([seen(6.5), seen(8), seen(1)]).toEqual([
    [5, 65, 0.25],
    [20, undefined, undefined],
    [10, 50, 0.5],
  ]);
});

test("a fade through a colour changes shots when nothing else shows", () => {
  const timeline = timelineOf({
    shots: [{ t: 2, scene: { p: 9 }, transition: { type: "fade", duration: 2, color: "red" } }],
  });
  const seen = [2, 2.5, 3, 3.5, 4].map((time) => sceneAt(timeline, time));
  expect(seen.map(({ p, fade }) => `${p} ${fade}`)).toEqual(["2 0", "2 0.5", "9 1", "9 0.5", "9 0"]);
  expect(seen[2].fadeColor).toBe("red");
});

test("no subframe is from another shot, or from across a step key inside the shot", () =>
  fc.assert(
    fc.property(fc.double({ min: 0, max: 5, noNaN: true }), (time) => {
      const shots = [1, 2.03].map((t) => ({ t, tracks: { p: keys([0, t, "step"], [0.51, t + 10]) } }));
      const composition = compositionAt(timelineOf({ scene: { shutter: 360 }, shots }), time);
      expect(new Set(subframesOf(composition.shots, 4, 8).map(({ p }) => p))).toEqual(new Set([composition.scene.p]));
    }),
  ));

test("a title fades in and out, is keyed from its own start, and leaves with its shot", () => {
  const timeline = timelineOf({
    titles: [{ text: "all", t: 1, duration: 8, fade: 1, tracks: { size: keys([0, 1, "linear"], [8, 9]) } }],
    shots: [
      { t: 0, titles: [{ text: "first" }] },
      { t: 4, transition: { type: "wipe", duration: 2 }, titles: [{ text: "second", drivers: { opacity: "t/2" } }] },
    ],
  });
  const seen = (time) =>
    compositionAt(timeline, time).titles.map(({ text, opacity }) => `${text} ${opacity.toFixed(2)}`);
  expect([0.5, 1.5, 5, 9].map(seen)).toEqual([
    ["first 1.00"],
    ["first 1.00", "all 0.50"],
    ["first 0.50", "second 0.25", "all 1.00"],
    ["second 1.00"],
  ]);
  expect(compositionAt(timeline, 3).titles[1].size).toBeCloseTo(3);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SILENT_ANALYSIS } from "../../../src/audio/analysis.ts";
import { renderRequestsOf } from "../../../src/export/plan/clip.ts";
import { compositionAt } from "../../../src/timeline/evaluate/composition.ts";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { subframesOf } from "../../../src/timeline/evaluate/shutter.ts";
import { readTimeline } from "../../../src/timeline/format/read.ts";
import { keys, SHIPPED, timelineOf } from "../../support/timelines.js";

const FPS = 12;
/** The times of four subframes from their frame's, with the shutter open all the time. */
const OFFSETS = [-3, -1, 1, 3].map((eighths) => eighths / 8 / FPS);

const loopOf = (fields) => ({ version: 1, duration: 2, loop: true, scene: { shutter: 360 }, ...fields });

function expectSubframes(timeline, time, measure, expectedAt) {
  const ascending = (values) => values.toSorted((a, b) => a - b);
  expect(ascending(subframesOf(compositionAt(timeline, time).shots, FPS, 4).map(measure))).toEqual(
    ascending(OFFSETS.map(expectedAt)).map((value) => expect.closeTo(value, 3)),
  );
}

const turn = { tracks: { rotation: keys([0, 0, "linear"], [2, 360]) } };
const rotation = (scene) => scene.rotation;

test.each([
  ["keyed", turn],
  ["driven", { drivers: { rotation: "180 t" } }],
])("a %s turn has the same blur at a loop's seam as half-way round", (_, fields) => {
  for (const time of [0, 1, 1.99, 2, 4.01])
    expectSubframes(timelineOf(loopOf(fields)), time, rotation, (offset) => 180 * ((time % 2) + offset));
});

test("motion that turns back at the seam does so within the shutter", () => {
  const timeline = timelineOf(loopOf({ tracks: { rotation: keys([0, 0, "linear"], [1, 90, "linear"]) } }));
  expectSubframes(timeline, 0, rotation, (offset) => 90 * Math.abs(offset));
});

test("a zoom and a point that jump at the seam carry on their motion", () => {
  const tracks = { zoom: keys([0, 1, "linear"], [2, 100]), c: keys([0, [0, 0], "linear"], [2, [0, 2]]) };
  const timeline = timelineOf(loopOf({ tracks }));
  expectSubframes(
    timeline,
    0,
    ({ zoom }) => Number(zoom),
    (offset) => 10 ** offset,
  );
  expectSubframes(
    timeline,
    0,
    ({ c }) => Number(c[1]),
    (offset) => offset,
  );
});

test.each([2, -2])("the shutter stays open across the seam of an included loop at speed %d", (speed) => {
  const text = JSON.stringify({ version: 1, duration: 9, shots: [{ t: 0, file: "turn.json", from: 1, speed }] });
  const timeline = readTimeline(text, "", new Map([["turn.json", JSON.stringify(loopOf(turn))]]));
  const fromSeam = (scene) => ((scene.rotation + 540) % 360) - 180;
  expectSubframes(timeline, 0.5, fromSeam, (offset) => 180 * speed * offset);
});

test.each([
  ["a step key", { tracks: { ...turn.tracks, p: keys([0, 2, "step"], [1, 3, "step"]) } }],
  ["a new shot", { ...turn, shots: [{ t: 0 }, { t: 1 }] }],
  ["the start of a timeline that does not loop", { ...turn, loop: false }],
])("the shutter closes at %s at time 0", (_, fields) =>
  expectSubframes(timelineOf(loopOf(fields)), 0, rotation, (offset) => 90 * (offset + 0.5 / FPS)),
);

test("a dive's frame is not resampled from a zoom image that its subframes reach beyond", () => {
  const scene = { mode: "mandelbrot", center: [0, 1], iterations: 5000, shutter: 360 };
  const timeline = timelineOf(loopOf({ scene, tracks: { zoom: keys([0, 1025, "linear"], [2, 16_400]) } }));
  const requestOf = renderRequestsOf({ timeline, size: { width: 640, height: 360 }, samples: 16, fps: FPS });
  const isResampled = (time) => requestOf(compositionAt(timeline, time).shots).sources !== undefined;
  expect([0, 1 / FPS].map(isResampled)).toEqual([false, true]);
});

test("every shipped loop ends on the scene that it begins with", () => {
  // The endless zoom ends on another scene with the same picture, which test/loop/ checks.
  const paths = SHIPPED.filter((path) => !path.endsWith("endless-zoom.json"));
  const loops = paths.map((path) => readTimeline(readFileSync(path, "utf8"), path)).filter(({ loop }) => loop);
  expect(loops.length).toBeGreaterThan(4);
  for (const loop of loops) {
    const printedAt = (time) => {
      const { rotation: degrees, palette, ...scene } = sceneAt({ ...loop, analysis: SILENT_ANALYSIS }, time);
      // The Julia set of z² + c looks the same after half a turn about 0.
      expect(scene).toMatchObject({ mode: "julia", center: [0, 0] });
      const shown = { ...scene, rotation: (degrees + 360) % 180, palette: palette.mix > 0.999 ? palette.to : palette };
      return JSON.stringify(shown, (_, value) => (Number(value) ? Number(Number(value).toFixed(4)) : value));
    };
    expect(printedAt(loop.duration - 1e-7), loop.title).toBe(printedAt(0));
  }
});

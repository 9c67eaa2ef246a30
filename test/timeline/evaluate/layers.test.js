import { expect, test } from "vitest";
import { planClip } from "../../../src/export/plan/clip.ts";
import { loopRequestOf } from "../../../src/loop/request.ts";
import { playedSceneAt } from "../../../src/passes/driven-features.ts";
import { fieldShader } from "../../../src/passes/shade.ts";
import { fieldGroupsOf } from "../../../src/scene/field-groups.ts";
import { picturesOf } from "../../../src/scene/layers.ts";
import { compositionAt } from "../../../src/timeline/evaluate/composition.ts";
import { signalsUsedBy } from "../../../src/timeline/evaluate/drivers.ts";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { subframesOf } from "../../../src/timeline/evaluate/shutter.ts";
import { assetsOf } from "../../../src/timeline/format/assets.ts";
import { readTimeline } from "../../../src/timeline/format/read.ts";
import { withHeld } from "../../../src/timeline/model/timeline.ts";
import { keys, timelineOf } from "../../support/timelines.js";

const textOf = (fields) => JSON.stringify({ version: 1, duration: 10, ...fields });
const withFiles = (fields, files) => readTimeline(textOf(fields), "show.json", new Map(Object.entries(files)));
const valuesAt = (timeline, time, name) => picturesOf(sceneAt(timeline, time)).map((picture) => picture[name]);
const ramp = (from, to) => keys([0, from, "linear"], [10, to]);

test("a layer takes what it does not set from the picture below, after that picture's keys and drivers", () => {
  const timeline = timelineOf({
    tracks: { rotation: ramp(0, 100) },
    drivers: { rotation: "value + 1" },
    layers: [{}, { drivers: { rotation: "2 value" } }, {}, { scene: { rotation: 7 } }],
  });
  expect(valuesAt(timeline, 5, "rotation")).toEqual([51, 51, 102, 102, 7]);
});

test("opacity is keyed and driven within 0 and 1, and is not inherited", () => {
  const timeline = timelineOf({
    signals: { bass: keys([0, 0.25]) },
    layers: [
      { tracks: { opacity: ramp(0, 1) } },
      { opacity: 0.5, drivers: { opacity: "value * bass" } },
      {},
      { drivers: { opacity: "t" } },
      { hidden: true },
    ],
  });
  expect(sceneAt(timeline, 5).layers.map(({ opacity }) => opacity)).toEqual([0.5, 0.125, 1, 1, 0]);
  expect(signalsUsedBy(timeline)).toEqual(["bass"]);
});

test("a file's layers lie under its shot's, and those under the timeline's, each on its own clock", () => {
  const clock = (blend) => [{ blend, drivers: { paletteOffset: "t" } }];
  const timeline = withFiles(
    { layers: clock("hue"), shots: [{ t: 2, file: "a.json", from: 5, layers: clock("add") }, { t: 8 }] },
    { "a.json": textOf({ layers: clock("screen"), shots: [{ t: 4, layers: clock("darken") }] }) },
  );
  expect(sceneAt(timeline, 3).layers.map(({ blend }) => blend)).toEqual(["darken", "screen", "add", "hue"]);
  expect(valuesAt(timeline, 3, "paletteOffset")).toEqual([0, 2, 6, 1, 3]);
  expect(sceneAt(timeline, 9).layers.map(({ blend }) => blend)).toEqual(["hue"]);
});

test("a held value reaches the layers that do not set their own, live and in a take", () => {
  const fields = {
    tracks: { rotation: ramp(0, 100) },
    layers: [{}, { drivers: { rotation: "value + 90" } }, { tracks: { rotation: ramp(10, 20) } }],
  };
  const take = withFiles(
    { shots: [{ t: 0, file: "a.json", hold: ["rotation"], scene: { rotation: 3 } }] },
    { "a.json": textOf(fields) },
  );
  for (const timeline of [withHeld(timelineOf(fields), { rotation: 3 }), take])
    expect(valuesAt(timeline, 5, "rotation")).toEqual([3, 3, 93, 15]);
});

test("a layer's palette can be a file", () => {
  const timeline = withFiles({ layers: [{ scene: { palette: "a.map" } }] }, { "a.map": "255 0 0\n0 0 255\n" });
  expect(assetsOf(timeline)).toEqual([{ kind: "palette", path: "a.map" }]);
});

test("the shutter closes at a jump in a layer, and a layer's motion runs on across a loop's seam", () => {
  const timeline = timelineOf({
    loop: true,
    scene: { shutter: 360 },
    layers: [{ tracks: { opacity: keys([0, 0.2, "step"], [5, 1, "step"], [6, 0.2]), paletteOffset: ramp(1, 11) } }],
  });
  const layersAt = (time) => subframesOf(compositionAt(timeline, time).shots, 1, 2).map(({ layers }) => layers[0]);
  expect(layersAt(5).map(({ opacity }) => opacity)).toEqual([1, 1]);
  const offsets = layersAt(0).map(({ scene }) => scene.paletteOffset);
  expect(offsets.sort()).toEqual([expect.closeTo(0.75), expect.closeTo(1.25)]);
});

test.each([
  [{ palette: "ocean", paletteScale: 3 }, 1],
  [{ trap: 1, light: 1, interiorShading: 1, coloring: "bands" }, 1],
  [{ stripeDensity: 9 }, 1],
  [{ c: [-0.8, 0.156], zoom: 1 }, 1],
  [{ c: [0.3, 0.5] }, 2],
  [{ kaleidoscope: 1 }, 2],
])("a layer with %j makes %i fields in all", (scene, fields) => {
  const timeline = timelineOf({ scene: { stripes: 1 }, layers: [{ scene }, { scene: { palette: "gold" } }] });
  expect(fieldGroupsOf(sceneAt(timeline, 0))).toHaveLength(fields);
});

test("a layer of opacity 0 is not drawn, but stays compiled in while its driver plays", () => {
  const layer = { scene: { trap: 1 }, drivers: { opacity: "t - 1" } };
  const timeline = timelineOf({ layers: [layer] });
  expect(fieldShader(sceneAt(timeline, 0), 1)).toEqual(fieldShader(sceneAt(timelineOf({}), 0), 1));
  expect(fieldShader(playedSceneAt(timeline, 0), 1)).toEqual(fieldShader(sceneAt(timeline, 5), 1));
});

test("a ninth layer is refused at its place, also where a shot or a file brings some of them", () => {
  const layers = (count) => Array(count).fill({});
  expect(sceneAt(timelineOf({ layers: layers(8) }), 0).layers).toHaveLength(8);
  const text = textOf({ layers: layers(9) });
  expect(() => readTimeline(text, "show.json")).toThrow(
    `show.json:1:${text.lastIndexOf("{}") + 1}: A picture can have at most 8 layers, and this one has 9. Remove a layer.`,
  );
  expect(() => timelineOf({ layers: layers(4), shots: [{ t: 0 }, { t: 1, layers: layers(5) }] })).toThrow(
    "has 9, with the 5 of a shot.",
  );
  expect(() =>
    withFiles({ shots: [{ t: 0, file: "a.json", layers: layers(1) }] }, { "a.json": textOf({ layers: layers(8) }) }),
  ).toThrow("has 9, with the 8 of this shot's file.");
});

test.each([
  [{ blend: "softlight" }, 'Did you mean "soft-light"?'],
  [{ opacity: 60 }, '"opacity" must be a number from 0 to 1, not 60.'],
  [{ mask: "inside" }, '"interior", "exterior" or "luma"'],
  [{ drivers: { opacity: "bass" } }, "needs a soundtrack"],
  [{ layers: [] }, '"layers" is not a field of a layer.'],
])("%j is refused", (layer, message) => {
  expect(() => timelineOf({ layers: [layer] })).toThrow(message);
});

test.each([
  [{ scene: { bloom: 1 } }, 'A layer sets "bloom", which applies once'],
  [{ scene: { formula: "newton(z^3 - 1)" } }, "Newton's method"],
])("a recording warns of the layer %j", (layer, message) => {
  const timeline = timelineOf({ layers: [layer] });
  const warnings = [];
  const request = { format: "png", size: timeline.size, fps: 1, from: 0, to: 1, samples: 1 };
  planClip(timeline, request, (warning) => warnings.push(warning));
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

test("an endless zoom says that it leaves the layers out", () => {
  const timeline = timelineOf({ layers: [{}] });
  const { leftOut, spot } = loopRequestOf(timeline, { scene: sceneAt(timeline, 0) });
  expect(leftOut).toEqual(["layers"]);
  expect(spot.scene).toEqual(sceneAt(timelineOf({}), 0));
});

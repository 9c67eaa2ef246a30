import { expect, test } from "vitest";
import { picturesOf } from "../../src/scene/layers.ts";
import { ID, parseDraft } from "../../src/studio/document/draft.ts";
import { ownersOf, trackOf } from "../../src/studio/document/owners.ts";
import { textOf } from "../../src/studio/document/print.ts";
import { deleteKeys, setKey } from "../../src/studio/edits/keys.ts";
import { addLayer, copyOfLayer, inheritParameter, moveLayer } from "../../src/studio/edits/layers.ts";
import { withSolo } from "../../src/studio/layers/stack.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";

const DRAFT = parseDraft(`{
  "version": 1, "duration": 10, "bpm": 60, "beatOffset": 1,
  "layers": [
    { "scene": { "palette": "gold" } }, // warm
    { "blend": "add", "mask": "luma", "tracks": { "opacity": [{ "t": "2b", "value": 0.5 }] } }
  ],
  "shots": [{ "t": 4, "layers": [{ "blend": "hue" }] }]
}`);
const [inShot, warm, added] = ownersOf(DRAFT).layers;
const timelineOf = (draft) => readTimeline(textOf(draft), "show.json");

test("a layer's keys are on the clock of its timeline or its shot", () => {
  expect(trackOf(added, "opacity").keys[0].time).toBe(3);
  expect(setKey(inShot.id, "opacity", 6, 0.2)(DRAFT).shots[0].layers[0].tracks.opacity[0].t).toBe(2);
});

test("a layer that is moved keeps its comment, and stays in its own list", () => {
  expect(textOf(moveLayer(warm.id, 5)(DRAFT))).toMatch(/"add".*\n.*"gold" \} \} \/\/ warm\n/);
});

test("a layer that inherits its last parameter is still there", () => {
  expect(sceneAt(timelineOf(inheritParameter(warm.id, "palette")(DRAFT)), 0).layers).toHaveLength(2);
});

test("deleting a copy's last key of opacity keeps the value, and the original's key", () => {
  const copy = copyOfLayer(added.written);
  const copied = addLayer(DRAFT[ID], copy, warm.id)(DRAFT);
  const { layers } = JSON.parse(JSON.stringify(deleteKeys(new Set([copy.tracks.opacity[0][ID]]))(copied)));
  expect(layers[1]).toEqual({ blend: "add", mask: "luma", opacity: 0.5 });
  expect(layers[2].tracks.opacity).toHaveLength(1);
});

test("a layer in solo covers the scene with its own picture", () => {
  const scene = sceneAt(withSolo(timelineOf(DRAFT), added), 5);
  expect(scene.layers.map(({ opacity }) => opacity)).toEqual([0, 0, 1]);
  expect(scene.layers[2]).toEqual({ blend: "normal", opacity: 1, scene: {} });
  expect(picturesOf(scene)[3].palette).toBe("gold");
});

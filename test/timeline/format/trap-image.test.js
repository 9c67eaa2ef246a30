import { expect, test } from "vitest";
import { sceneAt } from "../../../src/timeline/evaluate/scene-at.ts";
import { assetsOf } from "../../../src/timeline/format/assets.ts";
import { embed, unpackEmbedded } from "../../../src/timeline/format/embedded.ts";
import { parseValue } from "../../../src/timeline/format/parse-value.ts";
import { readTimeline } from "../../../src/timeline/format/read.ts";

const textOf = (fields) => JSON.stringify({ version: 1, duration: 10, ...fields });
const read = (fields, included = {}) => readTimeline(textOf(fields), "show.json", new Map(Object.entries(included)));
const filesOf = (timeline) => assetsOf(timeline).map(({ kind, path }) => `${kind} ${path}`);

test("a trap's files are found in keys, layers and included files, from the folder of the file that names them", () => {
  const inner = textOf({
    scene: { trapImage: "art\\a.png" },
    tracks: { trapImage: [{ t: 1, value: "../b.MOV" }] },
    layers: [{ scene: { trapImage: { text: "A", font: "c.ttf" } } }],
  });
  expect(filesOf(read({ shots: [{ t: 0, file: "parts/inner.json" }] }, { "parts/inner.json": inner })).sort()).toEqual([
    "font parts/c.ttf",
    "image parts/art/a.png",
    "timeline parts/inner.json",
    "video b.MOV",
  ]);
});

test("an embedded timeline names no folder outside its own", () => {
  const keys = [
    { t: 0, value: "/home/me/a.png" },
    { t: 1, value: "" },
    { t: 2, value: { text: "/home/me", font: "../b.ttf" } },
  ];
  const embedded = (fields, held) =>
    filesOf(readTimeline(unpackEmbedded(embed(textOf(fields), () => undefined, held)).text, ""));
  expect(embedded({ tracks: { trapImage: keys } }, {})).toEqual(["image a.png", "font b.ttf"]);
  expect(embedded({}, { trapImage: "/home/me/c.webm" })).toEqual(["video c.webm"]);
});

test.each([
  ["logo.png", "logo.png"],
  ["2024, best.png", "2024, best.png"],
  ["text.png", "text.png"],
  ["text:Hello, world", { text: "Hello, world" }],
  ["{text:Hello}", { text: "Hello" }],
  ['{"text": "a}", "color": "red"}', { text: "a}", color: "red" }],
  ["camera", { camera: true }],
  ["camera: USB", { camera: "USB" }],
])("%s is typed for %j", (text, trapImage) => expect(parseValue("trapImage", text)).toEqual({ trapImage }));

test.each([
  [7, /show\.json:1:\d+: "trapImage" must be a file's name/],
  [{ txt: "A" }, /Did you mean "text"/],
  [{ camera: false }, /"camera" must be true/],
])("%j is refused", (trapImage, message) => expect(() => read({ scene: { trapImage } })).toThrow(message));

test("a video's time runs from the start of the shot that names it, unless it is keyed", () => {
  const scene = { trapShape: "image", trapImage: "a.mp4", trapTime: 2 };
  const keys = [
    { t: 0, value: 9, ease: "linear" },
    { t: 1, value: 8 },
  ];
  const shots = [{ t: 1 }, { t: 4, scene: { trapImage: "b.mp4" } }, { t: 6, tracks: { trapTime: keys } }];
  const timeline = read({ scene, shots });
  expect([3, 5, 6.5].map((time) => sceneAt(timeline, time).trapTime)).toEqual([5, 3, 8.5]);
});

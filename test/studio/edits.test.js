import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse, DEFAULT_ENVELOPE } from "../../src/audio/analysis.ts";
import { Failure } from "../../src/base/failure.ts";
import { newItem, parseDraft } from "../../src/studio/document/draft.ts";
import { newHistory, pushDraft, redo, undo } from "../../src/studio/document/history.ts";
import { ownersOf, trackOf, tracksOf } from "../../src/studio/document/owners.ts";
import { textOf } from "../../src/studio/document/print.ts";
import { addBlock, endBlockAt, moveBlock, removeBlock } from "../../src/studio/edits/blocks.ts";
import { deleteKeys, moveKeys, setEase, setKey, stretchKeys } from "../../src/studio/edits/keys.ts";
import { setDriver, setStaticValue } from "../../src/studio/edits/values.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { readTimeline, readTimelineJson } from "../../src/timeline/format/read.ts";
import { SHIPPED } from "../support/timelines.js";

const WRITTEN = `// before all
{
  "duration": "32b", /* eight bars */
  "version": 1,
  "bpm": 120,
  "tracks": {
    // the camera
    "zoom": [
      { "t": 0, "value": 1.50 }, // wide
      /* close, "quoted" */ { "value": "1e3", "t": "8b", "ease": "smooth" },
      { "t": "0:10.5", "value": 4 } // back again
    ],
    "rotation": [{ "t": 1, "value": 0 }, /* between */ { "t": "3s", "value": 90 },],
  },
  "titles": [{ "text": "a // b /* c */", "t": 2 }],
  "scene": {} // nothing yet
}
// after all
`;
const TEXTS = [
  WRITTEN,
  WRITTEN.replaceAll("\n", "\r\n").replaceAll("  ", "\t"),
  '{"version":1,"duration":9,"loop":true}',
  readFileSync(
    SHIPPED.find((path) => path.endsWith("escapement.json")),
    "utf8",
  ),
];

const commentsOf = (text) => text.replace(/"(?:\\.|[^"\\\n])*"/g, '""').match(/\/\/[^\r\n]*|\/\*.*?\*\//g) ?? [];
const analysis = analyse([new Float32Array(480)], DEFAULT_ENVELOPE);
const frameOf = (timeline, time) => sceneAt({ ...timeline, analysis }, time);
const keysOf = (draft, name) => trackOf(ownersOf(draft).timeline, name).keys;
const only = (key) => new Set([key.id]);

function changedLines(edit) {
  const draft = parseDraft(WRITTEN);
  const before = WRITTEN.split("\n");
  return textOf(edit(draft)(draft))
    .split("\n")
    .filter((line) => !before.includes(line));
}

test.each([
  [0, '      { "t": 1, "value": 1.50 }, // wide'],
  [1, '      /* close, "quoted" */ { "value": "1e3", "t": "10b", "ease": "smooth" },'],
  [2, '      { "t": "0:11.5", "value": 4 } // back again'],
])("moving key %i changes one line, and keeps its time's format", (index, line) => {
  expect(changedLines((draft) => moveKeys(only(keysOf(draft, "zoom")[index]), 1))).toEqual([line]);
});

test("a new key takes one line, in the time format of the key before it", () => {
  expect(changedLines((draft) => setKey(ownersOf(draft).timeline.id, "zoom", 6, 7))).toEqual([
    '      { "t": "12b", "value": 7 },',
  ]);
});

test("the comments beside a key outlive it, and the last key leaves its value", () => {
  const draft = parseDraft(WRITTEN);
  const [first, ...others] = keysOf(draft, "zoom");
  const fewer = deleteKeys(new Set(others.map(({ id }) => id)))(draft);
  expect(commentsOf(textOf(fewer))).toEqual(commentsOf(WRITTEN));
  const none = textOf(deleteKeys(only(first))(fewer));
  expect(readTimeline(none, "show.json").scene.zoom).toBe(1.5);
  expect(commentsOf(none).sort()).toEqual(commentsOf(WRITTEN).sort());
});

test("a key that is moved onto another takes its place", () => {
  const draft = parseDraft(WRITTEN);
  const moved = moveKeys(only(keysOf(draft, "rotation")[0]), 2)(draft);
  expect(keysOf(moved, "rotation").map(({ time, written }) => [time, written.value])).toEqual([[3, 0]]);
});

const seconds = fc.integer({ min: 0, max: 900 }).map((hundredths) => hundredths / 100);
const assignment = fc.oneof(
  fc.tuple(fc.constantFrom("rotation", "paletteOffset"), seconds),
  fc.tuple(fc.constant("zoom"), fc.constantFrom(2, 0.5, "3e40")),
  fc.tuple(fc.constantFrom("c", "center"), fc.tuple(seconds, fc.constantFrom(0.25, "0.1000000000000000000001"))),
  fc.tuple(fc.constant("palette"), fc.constantFrom("neon", ["red", "blue"], [{ at: 0.5, color: "gold" }])),
);
const step = fc.record({
  kind: fc.nat(11),
  pick: fc.nat(),
  time: seconds,
  setting: assignment,
  text: fc.string(),
  ease: fc.constantFrom("spline", "step", "fly", [0.1, 0.9, 0.2, 1]),
});

function editOf(draft, { kind, pick, time, setting: [name, value], text, ease }) {
  const { timeline, shots, all } = ownersOf(draft);
  const one = (list) => list[pick % list.length];
  const scopeId = one([timeline, ...shots]).id;
  const block = one(all).id;
  const keys = all.flatMap(tracksOf).flatMap((track) => track.keys);
  const selection = new Set(keys.filter((_, index) => (pick >> (index % 8)) % 2).map(({ id }) => id));
  return [
    setKey(scopeId, name, time, value),
    setStaticValue(scopeId, name, value),
    setDriver(scopeId, "rotation", pick % 2 ? "value + t" : ""),
    moveKeys(selection, time - 4),
    stretchKeys(selection, 0, 0.1 + time / 5),
    setEase(selection, ease),
    deleteKeys(selection),
    addBlock("titles", time, newItem({ t: 0, text })),
    addBlock(one(["shots", "markers"]), time, newItem({ t: 0, name: text })),
    moveBlock(block, time),
    endBlockAt(block, time),
    removeBlock(block),
  ][kind];
}

/** Applies an edit, but refuses one that would break the timeline, as the editor does. */
function applyIfValid(history, each) {
  const next = pushDraft(history, editOf(history.present, each)(history.present));
  try {
    readTimelineJson(next.present, "show.json", new Map());
    return next;
  } catch (error) {
    if (error instanceof Failure) return history;
    throw error;
  }
}

test("after any edits, the saved text opens to the same frames and has every comment, and undo restores each text", () => {
  let taken = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...TEXTS),
      fc.array(step, { maxLength: 12, size: "max" }),
      seconds,
      (text, steps, time) => {
        let history = newHistory(parseDraft(text));
        const texts = [text];
        for (const each of steps) {
          const next = applyIfValid(history, each);
          if (next !== history) texts.push(textOf(next.present));
          history = next;
        }
        taken += texts.length - 1;
        const edited = readTimelineJson(history.present, "show.json", new Map());
        const opened = readTimeline(texts.at(-1), "show.json");
        expect(JSON.parse(JSON.stringify(opened))).toEqual(JSON.parse(JSON.stringify(edited)));
        expect(frameOf(opened, time)).toEqual(frameOf(edited, time));
        expect(commentsOf(texts.at(-1)).sort()).toEqual(commentsOf(text).sort());
        for (const earlier of texts.slice(0, -1).reverse()) {
          history = undo(history);
          expect(textOf(history.present)).toBe(earlier);
        }
        expect(textOf(texts.reduce(redo, history).present)).toBe(texts.at(-1));
      },
    ),
  );
  expect(taken).toBeGreaterThan(500);
});

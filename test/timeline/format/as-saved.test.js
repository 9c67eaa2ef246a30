import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadTimeline, readText } from "../../../src/cli/timeline-file.ts";
import { parseDraft, setIn } from "../../../src/studio/document/draft.ts";
import { textOf } from "../../../src/studio/document/print.ts";
import { offsetValue } from "../../../src/studio/track-values.ts";
import { timelineFilesAmong } from "../../../src/timeline/format/assets.ts";
import { readTimeline } from "../../../src/timeline/format/read.ts";
import { isSetText, readSet, writeSet } from "../../../src/timeline/format/set.ts";
import { workspace } from "../../support/command.js";

const { path } = workspace();
const FENCE = "```";
const TIMELINE = `{
  "version": 1,
  "title": "Café “noir” – a//b",
  "duration": 4, // "four"
  "scene": { "c": [-0.8, 0.156], "palette": "ember" }
}`;
const OUTER = '{ "version": 1, "duration": 4, "shots": [{ "t": 0, "file": "inner.json" }] }';
const SET = '{ "version": 1, "bank": ["inner.json"], "bpm": 120 }';

const same = (text) => text;
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
const curly = (text) => text.replace(/"([^"]*)"/g, "“$1”");
const inProse = (text) =>
  `Here it is [1], with "c" set:\n\n${FENCE}json\n${text}\n${FENCE}\n\nTry {this}:\n${FENCE}\n{ "zoom": 2 }\n${FENCE}\n`;

describe.each([
  ["in a fence", (text) => `${FENCE}\n${text}\n${FENCE}`],
  ["in a fence that is not closed", (text) => `~~~jsonc\n${text}\n`],
  ["in a fence among prose", inProse],
  ["with curly quotes", curly],
  ["with only the closing quotes curly", (text) => text.replace(/"([^"]*)"/g, '"$1”')],
  ["with no-break spaces and dashes", (text) => text.replaceAll(": ", "\u202f:\u00a0").replace("-0", "–0")],
  ["with a zero-width space and a Ctrl+Z", (text) => `\u200b${text}\x1a`],
  ["as Notepad saves a pasted answer", (text) => inProse(curly(text)).replaceAll("\n", "\r\n"), utf16],
])("a file %s", (_, rewrite, encode = same) => {
  const saved = (name, text) => {
    writeFileSync(path(name), encode(rewrite(text)));
    return path(name);
  };

  test("is the same timeline, also when it is included", async () => {
    expect(await loadTimeline(saved("inner.json", TIMELINE))).toEqual(readTimeline(TIMELINE, ""));
    const { shots } = await loadTimeline(saved("outer.json", OUTER));
    expect(shots[0].footage.scope.scene).toEqual({ c: [-0.8, 0.156], palette: "ember" });
  });

  test("is the same set, and keeps its text when it is saved", async () => {
    const text = await readText(saved("set.json", SET));
    expect([isSetText(text), readSet(text, "")]).toEqual([true, JSON.parse(SET)]);
    expect(writeSet({ ...JSON.parse(SET), bpm: 99 }, text)).toBe(text.replace("120", "99"));
    const grown = { ...JSON.parse(SET), bank: ["a.json", "b.json"], limiter: true };
    const written = writeSet(grown, text);
    expect([readSet(written, ""), written.includes("Try {this}")]).toEqual([grown, text.includes("Try {this}")]);
  });

  test("keeps its text through an edit in the studio", () => {
    const text = rewrite(TIMELINE);
    const draft = parseDraft(text);
    expect(textOf(draft)).toBe(text);
    expect(textOf(setIn(draft, ["duration"], 5))).toBe(text.replace("4,", "5,"));
  });
});

test("an error inside a fence has its line in the whole file", () =>
  expect(() => readTimeline(inProse(TIMELINE.replace('"c"', '"zom"')), "a.md")).toThrow(/^a\.md:8:14: "zom"/));

test("a file with two timelines is refused", () =>
  expect(() => readTimeline(inProse(TIMELINE).repeat(2), "a.md")).toThrow("a.md:19:1: A second timeline"));

test("the text inside a valid string is never changed", () => {
  const piece = fc.constantFrom("“", "”", '"', "\\", ",", ":", "}", " ", "\u00a0", "–", "//", "/*", "\n", FENCE, "a");
  fc.assert(
    fc.property(fc.string({ unit: piece }), (title) => {
      expect(readTimeline(JSON.stringify({ version: 1, title, duration: 1 }), "").title).toBe(title);
    }),
    { numRuns: 500 },
  );
});

test("a text file counts as a timeline only without a JSON file", () => {
  const among = (...names) => timelineFilesAmong(names.map((name) => ({ name }))).map(({ name }) => name);
  expect(among("README.md", "a.JSON", "b.json.txt", "c.png")).toEqual(["a.JSON", "b.json.txt"]);
  expect(among("c.png", "answer.md")).toEqual(["answer.md"]);
});

test("the studio can drag a key that is written as a complex number", () =>
  expect(offsetValue({ type: "point" }, "-0.8+0.156i", 1, 0.1)).toEqual([-0.8, 0.256]));

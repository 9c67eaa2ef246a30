// Reads every format as different editors save it, and with random damage.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/base/decode-text.ts";
import { Failure } from "../../src/base/failure.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { readSet } from "../../src/timeline/format/set.ts";
import { imported, SAMPLES } from "./samples.js";

const TEXTS = {
  ...SAMPLES,
  "show.json":
    '{\n"version": 1, "title": "Café", // one\n"duration": 4,\n"scene": { "c": [-0.75, 0.125], "zoom": 1e30 },\n"tracks": { "rotation": [{ "t": 0, "value": -2.5 }, { "t": 2, "value": 9 }] }\n}\n',
  "set.json":
    '{\n"version": 1, "bank": ["Café.json"], "bpm": 120.5,\n"mappings": [{ "target": "zoom", "type": "cc", "channel": 1, "range": [-0.5, 2] }]\n}\n',
};

async function read(name, content) {
  if (!/\.json$/i.test(name)) return { ...(await imported(name, content)).timeline, title: undefined };
  return (/^set/i.test(name) ? readSet : readTimeline)(decodeText(Buffer.from(content)), name);
}

const SAVE_STYLES = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "no last line break": (text) => text.trimEnd(),
  "a Unicode minus": (text) => text.replace(/(?<=[ ["=/\n])-(?=\d)/g, "\u2212"),
  "an exponent in the other case": (text) => text.replace(/(?<=\d)[eE](?=30)/, (e) => (e === "e" ? "E+" : "e")),
  "no-break spaces": (text) => text.replace(/(?<=[:=]) /g, "\u00a0").replace("Name:\u00a0", "Name: "),
};
const QUOTED = {
  "spot.kfr": ["5000", '"5000"'],
  "spot.f3.toml": ["5000", '"5000"'],
  "spot.xpf": ["300", '"300"'],
  "spots.par": ["300", '"300"'],
  "fire.map": ["128", '"128"'],
  "show.json": [/(?<=[ [])-?[\d.]+(e30)?/g, '"$&"'],
  "set.json": [/(?<=[ [])-?[\d.]+/g, '"$&"'],
};
const INSERTS = [
  ..."{}[]()\"';:,=/<>\\#@-. \n\0",
  "1e999",
  "-1e-999",
  "99999999999",
  "NaN",
  "__proto__",
  "constructor",
];
const damage = fc.array(fc.tuple(fc.nat(), fc.nat(8), fc.constantFrom("", ...INSERTS)), { minLength: 1, maxLength: 3 });

describe.each(Object.entries(TEXTS))("%s", (name, text) => {
  test("reads the same however it is saved", async () => {
    const clean = await read(name, text);
    for (const [style, save] of Object.entries(SAVE_STYLES)) expect(await read(name, save(text)), style).toEqual(clean);
    expect(await read(name.toUpperCase(), name in QUOTED ? text.replace(...QUOTED[name]) : text)).toEqual(clean);
  });

  test("when damaged, either reads or gives a Failure", async () => {
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(damage, async (edits) => {
        const damaged = edits.reduce((whole, [place, length, insert]) => {
          const at = place % whole.length;
          return whole.slice(0, at) + insert + whole.slice(at + length);
        }, text);
        const outcome = await read(name, damaged).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(Failure);
        outcomes.add(outcome instanceof Error);
      }),
      { numRuns: 400 },
    );
    expect(outcomes.size).toBe(2);
  });
});

test.each([
  ["a decimal comma", '"duration": 1,5', /1:\d+: .*decimal comma/],
  ["a decimal comma in quotes", '"duration": 1, "scene": { "rotation": "1,5" }', /decimal comma/],
  ["too many values", `"markers": [${"0,".repeat(2_000_001)}]`, /more than 2000000 values/],
  ["too many digits", `"duration": 1, "scene": { "c": [0.${"1".repeat(100_100)}, 0] }`, /100000 digits/],
  ["too many digits in quotes", `"duration": 1, "scene": { "c": ["0.${"1".repeat(100_100)}", 0] }`, /digits/],
  ["too deep a nesting", `"scene": ${"[".repeat(100_000)}`, /32 levels/],
  ["too many iterations", '"duration": 1, "scene": { "iterations": 1e9 }', /16000000|1\.6e7/],
  ["too long a duration", '"duration": 1e9', /1000000|1e6/],
])("a timeline with %s is refused with that cause", (_, fields, cause) => {
  expect(() => readTimeline(`{ "version": 1, ${fields} }`, "show.json")).toThrow(cause);
});

// The set file: the timelines of a live performance, with its tempo, output settings and MIDI mappings.
import { applyEdits, modify } from "jsonc-parser";
import * as z from "zod/mini";
import { keysOf } from "../../base/lists.ts";
import { suggestion } from "../../base/wording.ts";
import { CONTROL_TARGETS, MAX_PADS } from "../model/controls.ts";
import type { Timeline } from "../model/timeline.ts";
import { type ReadAsset, resolvePath } from "./assets.ts";
import { sizeSchema, versionSchema } from "./file-schema.ts";
import { loadWithIncludes } from "./includes.ts";
import { JsonSource } from "./json-source.ts";
import { pathOf, text } from "./motion-schema.ts";
import { normaliseText, peekJson } from "./normalise.ts";
import { readBankClip, refuseNewerVersion } from "./read.ts";
import { expecting, fields, leaf, problemsOf } from "./schema-parts.ts";
import { booleanSchema, choiceSchema, numberSchema, wholeSchema } from "./value-schemas.ts";

export const BPM_RANGE = [20, 400] as const;
export const QUANTIZE_MODES = ["now", "beat", "bar"] as const;
/**
 * An endless encoder reports its movement in one of three relative encodings, each named by the value that it sends for
 * one step back.
 */
export const KNOB_MODES = ["absolute", "relative-127", "relative-63", "relative-65"] as const;

const target = leaf(
  'a parameter or an action, such as "zoom", "c/re" or "launch/1"',
  {},
  (input) => CONTROL_TARGETS.find((name) => name === input),
  (input) => suggestion(String(input), CONTROL_TARGETS),
);
const rangeEnd = numberSchema(-1e9, 1e9);

const mapping = fields("a field of a mapping", 'a mapping, { "target": …, "type": "cc", "channel": 1, "number": 7 }', {
  target,
  type: choiceSchema(["cc", "note", "bend"]),
  channel: wholeSchema(1, 16),
  number: z.optional(wholeSchema(0, 127)),
  mode: z.optional(choiceSchema(KNOB_MODES)),
  range: z.optional(z.tuple([rangeEnd, rangeEnd], expecting("[from, to]"))),
  smoothing: z.optional(numberSchema(0, 10)),
  takeover: z.optional(booleanSchema),
  momentary: z.optional(booleanSchema),
});
/** A MIDI control's mapping to a parameter or an action. */
export type Mapping = z.output<typeof mapping>;

const setSchema = fields("a field of a set", "an object, { … }", {
  version: versionSchema,
  title: z.optional(text),
  bank: z
    .array(pathOf("a timeline"), expecting("a list of timelines"))
    .check(z.maxLength(MAX_PADS, `A bank has at most ${MAX_PADS} timelines.`)),
  bpm: z.optional(numberSchema(...BPM_RANGE)),
  quantize: z.optional(choiceSchema(QUANTIZE_MODES)),
  limiter: z.optional(booleanSchema),
  size: z.optional(sizeSchema),
  fps: z.optional(numberSchema(10, 1000)),
  mappings: z.optional(z.array(mapping, expecting("a list of mappings"))),
});

/** A validated set file, without defaults filled in. */
export type LiveSet = z.output<typeof setSchema>;

/** Whether a file's text is meant as a set rather than a timeline, even if it is invalid. */
export function isSetText(setText: string): boolean {
  return setText.includes("bank") && "bank" in peekJson(setText);
}

export function readSet(setText: string, name: string): LiveSet {
  const source = new JsonSource(setText, name);
  refuseNewerVersion(source);
  const result = setSchema.safeParse(source.value);
  if (!result.success) throw source.failure(problemsOf(result.error.issues));
  return result.data;
}

/**
 * Writes a set over its previous text. Only the fields that differ are replaced, so the rest keeps its comments and
 * layout.
 */
export function writeSet(set: LiveSet, previousText: string): string {
  const before = readSet(previousText, "");
  const formattingOptions = { insertSpaces: true, tabSize: 2, eol: previousText.includes("\r\n") ? "\r\n" : "\n" };
  return keysOf({ ...before, ...set })
    .filter((name) => JSON.stringify(set[name]) !== JSON.stringify(before[name]))
    .reduce(
      (edited, name) => applyEdits(edited, modify(normaliseText(edited), [name], set[name], { formattingOptions })),
      previousText,
    );
}

/** Loads and reads one timeline of a set's bank, with the files that it includes. */
export async function loadBankClip(bankPath: string, setName: string, readAsset: ReadAsset): Promise<Timeline> {
  const path = resolvePath("", bankPath);
  return readBankClip(path, setName, await loadWithIncludes([{ kind: "timeline", path }], readAsset));
}

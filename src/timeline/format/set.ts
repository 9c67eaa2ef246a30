// A set: the timelines of a gig, and how they are played.
import { applyEdits, modify, parse } from "jsonc-parser";
import * as z from "zod/mini";
import { keysOf } from "../../base/lists.ts";
import { suggestion } from "../../base/wording.ts";
import { CONTROL_TARGETS, MAX_PADS } from "../model/controls.ts";
import type { Timeline } from "../model/timeline.ts";
import { type ReadAsset, resolvePath } from "./assets.ts";
import { sides, version } from "./file-schema.ts";
import { loadWithIncludes } from "./includes.ts";
import { JsonSource } from "./json-source.ts";
import { pathOf, text } from "./motion-schema.ts";
import { readBankClip, refuseNewerVersion } from "./read.ts";
import { expecting, fields, leaf, problemsOf } from "./schema-parts.ts";
import { booleanSchema, choiceSchema, numberSchema, wholeSchema } from "./value-schemas.ts";

export const BPM_RANGE = [20, 400] as const;
export const QUANTIZE_MODES = ["now", "beat", "bar"] as const;
/** An endless knob says how far it turned in one of three ways, named here by what it sends for one step back. */
export const KNOB_MODES = ["absolute", "relative-127", "relative-63", "relative-65"] as const;

const target = leaf(
  'a parameter or an action, such as "zoom", "c/re" or "launch/1"',
  {},
  (input) => CONTROL_TARGETS.find((name) => name === input),
  (input) => suggestion(String(input), CONTROL_TARGETS),
);
const end = numberSchema(-1e9, 1e9);

const mapping = fields("a field of a mapping", 'a mapping, { "target": …, "type": "cc", "channel": 1, "number": 7 }', {
  target,
  type: choiceSchema(["cc", "note", "bend"]),
  channel: wholeSchema(1, 16),
  number: z.optional(wholeSchema(0, 127)),
  mode: z.optional(choiceSchema(KNOB_MODES)),
  range: z.optional(z.tuple([end, end], expecting("[from, to]"))),
  smoothing: z.optional(numberSchema(0, 10)),
  takeover: z.optional(booleanSchema),
  momentary: z.optional(booleanSchema),
});
export type Mapping = z.output<typeof mapping>;

const setSchema = fields("a field of a set", "an object, { … }", {
  version,
  title: z.optional(text),
  bank: z
    .array(pathOf("a timeline"), expecting("a list of timelines"))
    .check(z.maxLength(MAX_PADS, `A bank has at most ${MAX_PADS} timelines.`)),
  bpm: z.optional(numberSchema(...BPM_RANGE)),
  quantize: z.optional(choiceSchema(QUANTIZE_MODES)),
  limiter: z.optional(booleanSchema),
  size: z.optional(sides),
  fps: z.optional(numberSchema(10, 1000)),
  mappings: z.optional(z.array(mapping, expecting("a list of mappings"))),
});

/** As it is written, without defaults. */
export type LiveSet = z.output<typeof setSchema>;

/** Whether it is meant as a set, however much is wrong with it. */
export function isSetText(written: string): boolean {
  try {
    return written.includes('"bank"') && "bank" in parse(written);
  } catch {
    return false;
  }
}

export function readSet(written: string, name: string): LiveSet {
  const source = new JsonSource(written, name);
  refuseNewerVersion(source);
  const result = setSchema.safeParse(source.value);
  if (!result.success) throw source.failure(problemsOf(result.error.issues));
  return result.data;
}

/** Writes only the fields that differ, so the rest of the text keeps its comments. */
export function writeSet(set: LiveSet, over: string): string {
  const before = readSet(over, "");
  const formattingOptions = { insertSpaces: true, tabSize: 2, eol: over.includes("\r\n") ? "\r\n" : "\n" };
  return keysOf({ ...before, ...set })
    .filter((name) => JSON.stringify(set[name]) !== JSON.stringify(before[name]))
    .reduce((edited, name) => applyEdits(edited, modify(edited, [name], set[name], { formattingOptions })), over);
}

export async function loadBankClip(written: string, setName: string, readAsset: ReadAsset): Promise<Timeline> {
  const path = resolvePath("", written);
  return readBankClip(path, setName, await loadWithIncludes([{ kind: "timeline", path }], readAsset));
}

// The schema of each kind of parameter value.

import * as z from "zod/mini";
import { keysOf } from "../../base/lists.ts";
import { isRecord } from "../../base/print-json.ts";
import { alternatives, formatLimit, quote, suggestion } from "../../base/wording.ts";
import { formulaOf } from "../../expression/formula.ts";
import { planeOf } from "../../expression/plane.ts";
import { ExpressionError } from "../../expression/tokens.ts";
import { isPictureFile } from "../../import/extensions.ts";
import { parsePaletteReference } from "../../import/palettes.ts";
import { parseColor } from "../../math/color.ts";
import { type Exact, type ExactPoint, log10, parseComplex, parseExact } from "../../math/exact.ts";
import { PRESETS } from "../../scene/presets.ts";
import type { ImageSource } from "../../values/image.ts";
import {
  type Kind,
  LOG_ZOOM_RANGE,
  MAX_COORDINATE,
  MAX_DIGITS,
  MAX_ITERATIONS,
  type Value,
} from "../../values/kinds.ts";
import { NAMED_PALETTES } from "../../values/named-palettes.ts";
import { NAMED_PLANES, planeNamed } from "../../values/named-planes.ts";
import type { Palette, Stop } from "../../values/palette.ts";
import { editorHints, expecting, expressionLeaf, fields, leaf, oneOf } from "./schema-parts.ts";

/** The JSON Schema of a number in quotes, which is accepted wherever a number is. */
const DECIMAL_TEXT = { type: "string", pattern: "^\\s*[-+\u2212]?[0-9.]+([eE][-+\u2212]?[0-9]+)?\\s*$" };

function exactOf(input: unknown): Exact | undefined {
  if (typeof input === "number") return Number.isFinite(input) ? input : undefined;
  return typeof input === "string" && input.length <= MAX_DIGITS ? parseExact(input) : undefined;
}

function numberWithin(input: unknown, min: number, max: number): number | undefined {
  const value = Number(exactOf(input));
  return value >= min && value <= max ? value : undefined;
}

function integerWithin(input: unknown, min: number, max: number): number | undefined {
  const value = numberWithin(input, min, max);
  return Number.isInteger(value) ? value : undefined;
}

export function numberSchema(min: number, max: number): z.ZodMiniType<number> {
  const editor = { anyOf: [{ type: "number", minimum: min, maximum: max }, DECIMAL_TEXT] };
  return leaf(`a number from ${formatLimit(min)} to ${formatLimit(max)}`, editor, (input) =>
    numberWithin(input, min, max),
  );
}

export function wholeSchema(min: number, max: number): z.ZodMiniType<number> {
  const editor = { anyOf: [{ type: "integer", minimum: min, maximum: max }, DECIMAL_TEXT] };
  return leaf(`a whole number from ${min} to ${max}`, editor, (input) => integerWithin(input, min, max));
}

export function choiceSchema<Option extends string>(
  options: readonly Option[],
  expected = alternatives(options.map(quote)),
  remedy = (input: string): string => suggestion(input, options),
): z.ZodMiniType<Option> {
  return leaf(
    expected,
    { enum: options },
    (input) =>
      options.find((option) => typeof input === "string" && option.toLowerCase() === input.trim().toLowerCase()),
    (input) => remedy(String(input)),
  );
}

export const booleanSchema = z.boolean(expecting("true or false"));

const isCoordinate = (value: Exact): boolean =>
  value === 0 || (Math.abs(Number(value)) <= MAX_COORDINATE && log10(value) > -MAX_DIGITS);

const coordinate = leaf(
  `a decimal within ±${formatLimit(MAX_COORDINATE)}, of at most ${MAX_DIGITS} digits`,
  { anyOf: [{ type: "number" }, DECIMAL_TEXT] },
  (input) => {
    const value = exactOf(input);
    return value !== undefined && isCoordinate(value) ? value : undefined;
  },
);

const pointForms = {
  pair: z.tuple([coordinate, coordinate], expecting("a point, [re, im]")),
  complex: leaf(
    `a point, [re, im] or a complex number such as "-0.8+0.156i", within ±${formatLimit(MAX_COORDINATE)}`,
    { type: "string" },
    (input) => {
      const value = typeof input === "string" && input.length <= 2 * MAX_DIGITS ? parseComplex(input) : undefined;
      return value?.every((part) => isCoordinate(part) && String(part).length <= MAX_DIGITS) ? value : undefined;
    },
    (input) => (/\d,\d.*[ij]/i.test(String(input)) ? " Write a point in place of a decimal comma." : ""),
  ),
};
const point = oneOf<ExactPoint, keyof typeof pointForms>(pointForms, (input) =>
  typeof input === "string" ? "complex" : "pair",
);

const zoom = leaf(
  `a positive number from 1e${LOG_ZOOM_RANGE[0]} to "1e${LOG_ZOOM_RANGE[1]}"`,
  { anyOf: [{ type: "number", exclusiveMinimum: 0 }, DECIMAL_TEXT] },
  (input) => {
    const value = exactOf(input);
    if (value === undefined || String(value).startsWith("-")) return undefined;
    return log10(value) >= LOG_ZOOM_RANGE[0] && log10(value) <= LOG_ZOOM_RANGE[1] ? value : undefined;
  },
);

const iterations = leaf(
  `"auto" or a whole number from 1 to ${MAX_ITERATIONS}`,
  { anyOf: [{ const: "auto" }, { type: "integer", minimum: 1, maximum: MAX_ITERATIONS }, DECIMAL_TEXT] },
  (input) => (input === "auto" ? input : integerWithin(input, 1, MAX_ITERATIONS)),
);

const color = leaf(
  'an opaque CSS colour, such as "orange" or "#ff8800"',
  { type: "string", format: "color" },
  (input) => (typeof input === "string" && parseColor(input) ? input : undefined),
);

const PRESET_NAMES = keysOf(PRESETS);
export const presetSchema = choiceSchema(PRESET_NAMES);

/** Replaces a preset's name with its formula, and leaves any other text as it is. */
function formulaNamed(text: string): string {
  const preset = PRESET_NAMES.find((name) => name === text.trim().toLowerCase().replace(/[ _]/g, "-"));
  return preset ? PRESETS[preset].formula : text;
}

/** A formula's text. A preset's name stands for that preset's formula, also as one turn of a hybrid. */
const formula = expressionLeaf('an expression in quotes, such as "z^3 + c"', (text) => {
  const turns = text.split(";");
  // An error's column must count the text as it was typed, so a name is first replaced by a formula of its own length.
  formulaOf(turns.map((turn) => (formulaNamed(turn) === turn ? turn : "z".padEnd(turn.length))).join(";"));
  const expanded = turns.every((turn) => formulaNamed(turn) === turn)
    ? text
    : turns.map((turn) => formulaNamed(turn).trim()).join("; ");
  formulaOf(expanded);
  return expanded;
});

/** A plane's text. A ready-made plane's name stands for its expression. */
const plane = expressionLeaf('an expression in quotes, such as "1/w"', (text) => {
  const expanded = planeNamed(text);
  const misspelt = /^[a-zö -]{5,}$/i.test(expanded) && suggestion(expanded.toLowerCase(), keysOf(NAMED_PLANES), "");
  try {
    planeOf(expanded);
  } catch (error) {
    throw misspelt ? new ExpressionError(`${quote(text)} is not the name of a plane.${misspelt}`, 0) : error;
  }
  return expanded;
});

const MAX_STOPS = 4096;
const listOf = <T>(item: z.ZodMiniType<T>) =>
  z
    .array(item)
    .check(
      z.minLength(1, "A palette needs at least one colour."),
      z.maxLength(MAX_STOPS, `A palette has at most ${MAX_STOPS} colours.`),
    );

const stop = fields("a field of a stop", 'a stop, { "at": 0.5, "color": "red" }', { at: numberSchema(0, 1), color });
const PALETTE_NAMES = keysOf(NAMED_PALETTES);

const palette: z.ZodMiniType<Palette> = z.lazy(() => anyPalette).register(editorHints, { id: "palette" });
const paletteForms = {
  name: choiceSchema(PALETTE_NAMES, `a list of colours or a palette's name (${PALETTE_NAMES.join(", ")})`, (input) =>
    isPictureFile(input)
      ? ' "escapement import" gives the colours of a picture, to copy here.'
      : suggestion(input, PALETTE_NAMES),
  ),
  // In a timeline, references to palette files are replaced by their colours before validation, so any reference that
  // reaches this schema is an error.
  file: leaf<Palette>(
    "a name or colours here, since only a timeline can name a palette file",
    { type: "string", pattern: "\\.([mM][aA][pP]|[gGuU][gG][rR]|[kK][fF][pP])(#.+)?$" },
    () => undefined,
  ),
  colors: listOf(color),
  stops: z.pipe(
    listOf(stop),
    z.transform((stops: Stop[]) => stops.toSorted((a, b) => a.at - b.at)),
  ),
  blend: fields("a field of a palette blend", "a blend", { from: palette, to: palette, mix: numberSchema(0, 1) }),
};
const anyPalette = oneOf<Palette, keyof typeof paletteForms>(paletteForms, (input) => {
  if (Array.isArray(input)) return typeof input[0] === "object" ? "stops" : "colors";
  return typeof input === "object" && input !== null ? "blend" : parsePaletteReference(input) ? "file" : "name";
});

const MAX_IMAGE_TEXT = 1000;
const shortText = (expected: string): z.ZodMiniType<string> =>
  leaf(`${expected} of at most ${MAX_IMAGE_TEXT} characters`, { type: "string" }, (input) =>
    typeof input === "string" && input.length <= MAX_IMAGE_TEXT ? input : undefined,
  );
const IMAGE = 'a file\'s name, { "text": "…" } or { "camera": true }';
const imageForms = {
  file: z.string(expecting(IMAGE)),
  text: fields("a field of a text image", IMAGE, {
    text: shortText("text in quotes"),
    color: z.optional(color),
    font: z.optional(shortText("a file's name")),
    weight: z.optional(numberSchema(100, 900)),
  }),
  camera: fields("a field of a camera", IMAGE, {
    camera: leaf("true, or a part of a camera's name", { anyOf: [{ const: true }, { type: "string" }] }, (input) =>
      input === true || typeof input === "string" ? input : undefined,
    ),
  }),
};
const image = oneOf<ImageSource, keyof typeof imageForms>(imageForms, (input) => {
  if (!isRecord(input)) return "file";
  return "camera" in input && !("text" in input) ? "camera" : "text";
});

/** Validates a value of this kind, and tells editors what it may be. */
export function valueSchema(kind: Kind): z.ZodMiniType<Value> {
  switch (kind.type) {
    case "number":
      return numberSchema(kind.min, kind.max);
    case "choice":
      return choiceSchema(kind.options);
    default:
      return { boolean: booleanSchema, point, center: point, zoom, iterations, color, formula, plane, palette, image }[
        kind.type
      ];
  }
}

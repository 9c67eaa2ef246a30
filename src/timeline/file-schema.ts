import * as z from "zod/mini";
import { DEFAULT_RESPONSE, type Response } from "../audio/analysis.ts";
import { alternatives, quote } from "../base/wording.ts";
import type { Value } from "../scene/kinds.ts";
import { PARAMETER_NAMES, PARAMETERS, type Parameter, type ParameterName } from "../scene/parameters.ts";
import { withPreset } from "../scene/presets.ts";
import { EASE_NAMES, type Ease } from "./ease.ts";
import { editorHints, expecting, fields, leaf, oneOf } from "./schema-parts.ts";
import { MAX_SECONDS, TIME_FORMS } from "./time.ts";
import { booleanSchema, choiceSchema, numberSchema, presetSchema, valueSchema, wholeSchema } from "./value-schemas.ts";

export const VERSION = 1;
export const MAX_SIDE = 32_768;
export const FPS_RANGE = [0.01, 1000] as const;

export interface WrittenKey {
  readonly t: number | string;
  readonly value: Value;
  readonly ease?: Ease | undefined;
}

function optional<T>(
  schema: z.ZodMiniType<T>,
  description: string,
  initial?: unknown,
): z.ZodMiniOptional<z.ZodMiniType<T>> {
  const field = z.optional(schema);
  editorHints.add(field, { description, default: initial });
  return field;
}

// Turned into seconds afterwards, when the tempo is known.
const time = leaf(
  TIME_FORMS,
  { type: ["number", "string"], minimum: 0, description: `A time: ${TIME_FORMS}.` },
  (input) => (typeof input === "number" || typeof input === "string" ? input : undefined),
);

const [handleX, handleY] = [numberSchema(0, 1), numberSchema(-100, 100)];
const easeForms = {
  name: choiceSchema(EASE_NAMES, alternatives([...EASE_NAMES.map(quote), "[x1, y1, x2, y2]"])),
  curve: z.tuple([handleX, handleY, handleX, handleY], expecting("four numbers, [x1, y1, x2, y2]")),
};
const ease = oneOf<Ease, keyof typeof easeForms>(easeForms, (input) => (Array.isArray(input) ? "curve" : "name"));

function trackSchema({ kind }: Parameter): z.ZodMiniType<WrittenKey[]> {
  const key = fields("a field of a key", 'a key, { "t": …, "value": … }', {
    t: time,
    value: valueSchema(kind),
    ease: optional(ease, "Shapes the stretch that leaves this key.", "spline"),
  });
  return z.array(key, expecting('a list of keys, [{ "t": …, "value": … }]'));
}

function perParameter<T, More extends z.core.$ZodShape>(
  schemaOf: (parameter: Parameter) => z.ZodMiniOptional<z.ZodMiniType<T>>,
  more: More,
) {
  const shape = Object.fromEntries(PARAMETER_NAMES.map((name) => [name, schemaOf(PARAMETERS[name])]));
  return fields("a parameter", "an object whose names are parameters", {
    ...more,
    ...(shape as Record<ParameterName, ReturnType<typeof schemaOf>>),
  });
}

export const sceneSchema = z.pipe(
  perParameter(({ kind, help, initial }) => optional(valueSchema(kind), help, initial), {
    preset: optional(
      presetSchema,
      "A formula with a c and a view that suit it. Parameters beside it override its own.",
    ),
  }),
  z.transform((written) => withPreset(written as Parameters<typeof withPreset>[0])),
);

const text = z.string(expecting("text in quotes"));
const expression = z.string(expecting('an expression in quotes, such as "value + t/8"'));
const side = wholeSchema(1, MAX_SIDE);

export const FILE_DEFAULTS = { fps: 60, size: [1920, 1080], loop: false, beatOffset: 0 } as const;

const audioFile = leaf(
  "the path of a sound file, from this file's folder",
  { type: "string", minLength: 1 },
  (input) => (typeof input === "string" && input.trim() !== "" && !input.includes("\0") ? input : undefined),
);
const audioForms = {
  file: z.pipe(
    audioFile,
    z.transform((file: string) => ({ file })),
  ),
  full: fields("a field of the audio", 'a path, or { "file": …, "attack": …, "release": … }', {
    file: audioFile,
    attack: optional(
      numberSchema(0, 60),
      "Seconds that bass, mid, treble and level take to rise.",
      DEFAULT_RESPONSE.attack,
    ),
    release: optional(numberSchema(0, 60), "Seconds that they and hit take to fall.", DEFAULT_RESPONSE.release),
  }),
};
const audio = oneOf<{ file: string } & Partial<Response>, keyof typeof audioForms>(audioForms, (input) =>
  typeof input === "string" ? "file" : "full",
);

export const fileSchema = fields("a field of a timeline", "an object, { … }", {
  $schema: optional(text, "Where editors find this schema."),
  version: leaf(String(VERSION), { const: VERSION, description: "The version of the file format." }, (input) =>
    input === VERSION || input === String(VERSION) ? VERSION : undefined,
  ),
  title: optional(text, "Shown in the player and the gallery."),
  duration: time,
  bpm: optional(numberSchema(1, 1000), "Beats a minute, for times given in beats."),
  beatOffset: optional(numberSchema(0, MAX_SECONDS), "Seconds until beat 0.", FILE_DEFAULTS.beatOffset),
  audio: optional(audio, "The soundtrack: WAV, MP3, Ogg, FLAC or M4A."),
  fps: optional(numberSchema(...FPS_RANGE), "Frames a second in a recording.", FILE_DEFAULTS.fps),
  size: optional(
    z.tuple([side, side], expecting("[width, height]")),
    "Width and height of a recording, in pixels.",
    FILE_DEFAULTS.size,
  ),
  loop: optional(
    booleanSchema,
    "Tracks wrap round, so that the end meets the start in value and speed.",
    FILE_DEFAULTS.loop,
  ),
  scene: optional(sceneSchema, "Parameters that hold still."),
  tracks: optional(
    perParameter((parameter) => optional(trackSchema(parameter), parameter.help), {}),
    "Keyframes. A track overrides the scene's value.",
  ),
  drivers: optional(
    perParameter(({ help }) => optional(expression, help), {}),
    "Expressions in value, t, beat and the soundtrack's signals, applied last.",
  ),
});

// The schema of a timeline file's top level.

import * as z from "zod/mini";
import { DEFAULT_ENVELOPE, type Envelope } from "../../audio/analysis.ts";
import { SOUND_VARIABLES } from "../../audio/signals.ts";
import { AUDIO_FORMATS } from "../../audio/sound.ts";
import { number } from "../../values/kinds.ts";
import { MAX_SIDE, NAMED_SIZES, parseSides, SIZE_FORMS } from "../../values/sizes.ts";
import { MAX_SECONDS } from "../model/time.ts";
import { layers } from "./layer-schema.ts";
import { pathOf, sceneFields, text, time, tracksField } from "./motion-schema.ts";
import { expecting, fields, leaf, oneOf, optional } from "./schema-parts.ts";
import { shots, titles } from "./shot-schema.ts";
import { booleanSchema, numberSchema, wholeSchema } from "./value-schemas.ts";

export const VERSION = 1;
export const FPS_RANGE = [0.01, 1000] as const;

export const versionSchema = leaf(
  String(VERSION),
  { const: VERSION, description: "The version of the file format." },
  (input) => (input === VERSION || input === String(VERSION) ? VERSION : undefined),
);

const side = wholeSchema(1, MAX_SIDE);

const sizeForms = {
  sides: z.tuple([side, side], expecting("[width, height]")),
  text: leaf(`[width, height], or ${SIZE_FORMS}`, { type: "string", examples: Object.keys(NAMED_SIZES) }, (input) =>
    typeof input === "string" ? parseSides(input) : undefined,
  ),
};
export const sizeSchema = oneOf<readonly [number, number], keyof typeof sizeForms>(sizeForms, (input) =>
  typeof input === "string" ? "text" : "sides",
);

export const FILE_DEFAULTS = { fps: 60, size: [1920, 1080], loop: false, beatOffset: 0 } as const;

const audioFile = pathOf("a sound file");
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
      DEFAULT_ENVELOPE.attack,
    ),
    release: optional(numberSchema(0, 60), "Seconds that they and hit take to fall.", DEFAULT_ENVELOPE.release),
  }),
};
const audio = oneOf<{ file: string } & Partial<Envelope>, keyof typeof audioForms>(audioForms, (input) =>
  typeof input === "string" ? "file" : "full",
);

const SIGNAL_ROWS = Object.fromEntries(
  SOUND_VARIABLES.map((name) => [name, { kind: number(-1e9, 1e9), initial: 0, help: "A signal." }]),
);

const marker = fields("a field of a marker", 'a marker, { "t": …, "name": … }', { t: time, name: z.optional(text) });

export const fileSchema = fields("a field of a timeline", "an object, { … }", {
  $schema: optional(text, "Where editors find this schema."),
  version: versionSchema,
  title: optional(text, "Shown in the player and the gallery."),
  duration: time,
  bpm: optional(numberSchema(1, 1000), "Beats a minute, for times given in beats."),
  beatOffset: optional(numberSchema(0, MAX_SECONDS), "Seconds until beat 0.", FILE_DEFAULTS.beatOffset),
  audio: optional(audio, `The soundtrack: ${AUDIO_FORMATS}.`),
  signals: tracksField("signals", SIGNAL_ROWS, "Keys for signals such as bass, in place of the soundtrack's."),
  fps: optional(numberSchema(...FPS_RANGE), "Frames a second in a recording.", FILE_DEFAULTS.fps),
  size: optional(sizeSchema, "Width and height of a recording in pixels, or a name such as 1080p.", FILE_DEFAULTS.size),
  loop: optional(
    booleanSchema,
    "Tracks wrap round, so that the end meets the start in value and speed.",
    FILE_DEFAULTS.loop,
  ),
  ...sceneFields,
  layers,
  shots,
  titles,
  markers: optional(z.array(marker, expecting("a list of markers")), "Moments to find again in the studio."),
});

export type TimelineJson = z.output<typeof fileSchema>;

/** The text of a new timeline. */
export const BLANK_TIMELINE = `{
  "version": ${VERSION},
  "duration": 10,
  "scene": {
    "zoom": 1.9
  }
}
`;

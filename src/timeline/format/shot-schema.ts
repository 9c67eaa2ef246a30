// The schemas of shots, transitions and titles.

import * as z from "zod/mini";
import { PARAMETER_NAMES } from "../../scene/parameters.ts";
import { SHOT_PARAMETERS } from "../../scene/shot-parameters.ts";
import { ALIGNMENTS, TITLE_PARAMETERS } from "../../scene/title.ts";
import { TRANSITIONS, type Transition } from "../model/timeline.ts";
import { layers } from "./layer-schema.ts";
import { motionFields, pathOf, sceneFields, text, time, tracksField, valueFields } from "./motion-schema.ts";
import { editorHints, expecting, fields, oneOf, optional } from "./schema-parts.ts";
import { choiceSchema, numberSchema, valueSchema } from "./value-schemas.ts";

export const TITLE_DEFAULTS = { weight: 400, align: "center" } as const;
export const TRANSITION_DEFAULTS = { type: "cut", duration: 1, color: "black" } as const;

const MAX_TITLE_LENGTH = 4000;

const title = fields("a field of a title", 'a title, { "text": … } or { "image": … }', {
  text: optional(
    text.check(z.maxLength(MAX_TITLE_LENGTH, `A title has at most ${MAX_TITLE_LENGTH} characters. Split this one.`)),
    "The words. \\n starts a new line.",
  ),
  image: optional(pathOf("an image"), "A PNG, JPEG, WebP or SVG image, in place of text."),
  t: optional(time, "When it comes in. Its keys count from here.", 0),
  duration: optional(time, "How long it stays (default: to the end)."),
  fade: optional(time, "How long it takes to come in, and to go.", 0),
  font: optional(pathOf("a font"), "A WOFF2, WOFF, TTF or OTF file (default: Jost, which is bundled)."),
  weight: optional(numberSchema(100, 900), "From thin to black, in a variable font.", TITLE_DEFAULTS.weight),
  align: optional(choiceSchema(ALIGNMENTS), "Which part of it stands at its position.", TITLE_DEFAULTS.align),
  ...valueFields(TITLE_PARAMETERS),
  ...motionFields("title", TITLE_PARAMETERS),
});
editorHints.add(title, { id: "title" });

export const titles = optional(z.array(title, expecting("a list of titles")), "Text and images, from back to front.");

export interface TransitionJson {
  readonly type: Transition["type"];
  readonly duration?: number | string;
  readonly color?: string;
}

const transitionType = choiceSchema(TRANSITIONS);
const transitionForms = {
  name: z.pipe(
    transitionType,
    z.transform((type: Transition["type"]) => ({ type })),
  ),
  full: fields("a field of a transition", 'a name, or { "type": …, "duration": … }', {
    type: transitionType,
    duration: optional(time, "How long it takes, from the shot's start.", TRANSITION_DEFAULTS.duration),
    color: optional(
      valueSchema({ type: "color" }) as z.ZodMiniType<string>,
      "What a fade goes through.",
      TRANSITION_DEFAULTS.color,
    ),
  }),
};
const transition = oneOf<TransitionJson, keyof typeof transitionForms>(transitionForms, (input) =>
  typeof input === "string" ? "name" : "full",
);

const shot = fields("a field of a shot", 'a shot, { "t": …, "scene": … }', {
  t: time,
  name: optional(text, "Shown in the studio."),
  transition: optional(transition, "How it comes in.", TRANSITION_DEFAULTS.type),
  file: optional(pathOf("a timeline"), "Another timeline, to be shown under this shot's own parameters."),
  from: optional(time, "That file's time at the start of the shot.", 0),
  speed: optional(numberSchema(-1000, 1000), "That file's seconds in one of the shot's.", 1),
  second: optional(pathOf("a timeline"), 'A second one, crossfaded with the first by the track "mix".'),
  hold: optional(
    z.array(choiceSchema(PARAMETER_NAMES, "a parameter's name"), expecting("a list of parameters")),
    "Parameters that those files' own tracks and drivers leave alone.",
  ),
  ...sceneFields,
  tracks: tracksField("shotTracks", SHOT_PARAMETERS),
  layers,
  titles,
});

export const shots = optional(z.array(shot, expecting("a list of shots")), "Each lasts until the next has come in.");

export type TitleJson = z.output<typeof title>;
export type ShotJson = z.output<typeof shot>;

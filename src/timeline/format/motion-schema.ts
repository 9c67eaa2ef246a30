// The schemas of the parts that timelines, shots and titles share: times, keys, tracks and drivers.

import * as z from "zod/mini";
import { keysOf } from "../../base/lists.ts";
import { alternatives, quote } from "../../base/wording.ts";
import { PARAMETERS } from "../../scene/parameters.ts";
import { withPreset } from "../../scene/presets.ts";
import type { Value } from "../../values/kinds.ts";
import type { Parameter } from "../../values/parameter.ts";
import { EASE_NAMES, type Ease } from "../model/ease.ts";
import { TIME_FORMS } from "../model/time.ts";
import { editorHints, expecting, fields, leaf, oneOf, optional } from "./schema-parts.ts";
import { choiceSchema, numberSchema, presetSchema, valueSchema } from "./value-schemas.ts";

export interface KeyJson {
  readonly t: number | string;
  readonly value: Value;
  readonly ease?: Ease | undefined;
}

export interface MotionJson {
  readonly tracks?: Readonly<Record<string, readonly KeyJson[] | undefined>> | undefined;
  readonly drivers?: Readonly<Record<string, string | undefined>> | undefined;
}

// A time is only type-checked here. MotionReader converts it to seconds, once the tempo is known.
export const time = leaf(
  TIME_FORMS,
  { type: ["number", "string"], minimum: 0, description: `A time: ${TIME_FORMS}.` },
  (input) => (typeof input === "number" || typeof input === "string" ? input : undefined),
).register(editorHints, { id: "time" });

export const text = z.string(expecting("text in quotes"));

export function pathOf(noun: string): z.ZodMiniType<string> {
  return leaf(`the path of ${noun}, from this file's folder`, { type: "string", minLength: 1 }, (input) =>
    typeof input === "string" && input.trim() !== "" && !input.includes("\0") ? input : undefined,
  );
}

const handleX = numberSchema(0, 1);
const handleY = numberSchema(-100, 100);
const easeForms = {
  name: choiceSchema(EASE_NAMES, alternatives([...EASE_NAMES.map(quote), "[x1, y1, x2, y2]"])),
  curve: z.tuple([handleX, handleY, handleX, handleY], expecting("four numbers, [x1, y1, x2, y2]")),
};
const ease = oneOf<Ease, keyof typeof easeForms>(easeForms, (input) => (Array.isArray(input) ? "curve" : "name"));
editorHints.add(ease, { id: "ease" });

const expression = z.string(expecting('an expression in quotes, such as "value + t/8"'));

/** Track schemas are cached by kind of value, so that the JSON Schema defines each only once. */
const trackSchemas = new Map<string, z.ZodMiniType<KeyJson[]>>();

function trackSchema({ kind }: Parameter): z.ZodMiniType<KeyJson[]> {
  const name = JSON.stringify({ ...kind, slider: undefined });
  const known = trackSchemas.get(name);
  if (known) return known;
  const key = fields("a field of a key", 'a key, { "t": …, "value": … }', {
    t: time,
    value: valueSchema(kind),
    ease: optional(ease, "The easing from this key to the next.", "spline"),
  });
  const track = z.array(key, expecting('a list of keys, [{ "t": …, "value": … }]'));
  editorHints.add(track, { id: `${kind.type}Track${trackSchemas.size}` });
  trackSchemas.set(name, track);
  return track;
}

type Field<T> = z.ZodMiniOptional<z.ZodMiniType<T>>;

function perParameter<Name extends string, T>(
  table: Record<Name, Parameter>,
  field: (parameter: Parameter) => Field<T>,
): Record<Name, Field<T>> {
  return Object.fromEntries(keysOf(table).map((name) => [name, field(table[name])])) as Record<Name, Field<T>>;
}

export function valueFields<Name extends string>(table: Record<Name, Parameter>): Record<Name, Field<Value>> {
  return perParameter(table, ({ kind, help, initial }) => optional(valueSchema(kind), help, initial));
}

function parameters<Shape extends z.core.$ZodShape>(id: string, shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  const schema = fields("a parameter", "an object whose names are parameters", shape);
  editorHints.add(schema, { id });
  return schema;
}

export function tracksField(
  id: string,
  table: Record<string, Parameter>,
  help = "Keyframes. A track overrides the value that holds still.",
): Field<MotionJson["tracks"]> {
  return optional(
    parameters(
      id,
      perParameter(table, (parameter) => optional(trackSchema(parameter), parameter.help)),
    ),
    help,
  );
}

/** The `tracks` and `drivers` fields for a table of parameters. `id` names their definitions in the JSON Schema. */
export function motionFields(
  id: string,
  table: Record<string, Parameter>,
): { tracks: Field<MotionJson["tracks"]>; drivers: Field<MotionJson["drivers"]> } {
  return {
    tracks: tracksField(`${id}Tracks`, table),
    drivers: optional(
      parameters(
        `${id}Drivers`,
        perParameter(table, ({ help }) => optional(expression, help)),
      ),
      "Expressions in value, t, beat and the soundtrack's signals, applied last.",
    ),
  };
}

export const sceneSchema = z.pipe(
  parameters("scene", {
    preset: optional(
      presetSchema,
      "A formula with a c and a view that suit it. Parameters beside it override its own.",
    ),
    ...valueFields(PARAMETERS),
  }),
  z.transform((json) => withPreset(json as Parameters<typeof withPreset>[0])),
);

export const sceneFields = {
  scene: optional(sceneSchema, "Parameters that hold still."),
  ...motionFields("scene", PARAMETERS),
};

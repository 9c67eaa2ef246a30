// Parses and validates parameter values from outside a timeline file: the command line, text fields and remote control.
import type * as z from "zod/mini";
import { Failure } from "../../base/failure.ts";
import { quote } from "../../base/wording.ts";
import { parseExact } from "../../math/exact.ts";
import { PARAMETERS, type ParameterName, type Scene } from "../../scene/parameters.ts";
import type { PresetName } from "../../scene/presets.ts";
import type { Kind, Value } from "../../values/kinds.ts";
import { JsonSource } from "./json-source.ts";
import { sceneSchema } from "./motion-schema.ts";
import { problemsOf } from "./schema-parts.ts";
import { presetSchema, valueSchema } from "./value-schemas.ts";

function validate<T>(schema: z.ZodMiniType<T>, input: unknown, path: string[] = []): T {
  const result = schema.safeParse(input);
  if (!result.success)
    throw new Failure(
      problemsOf(result.error.issues, path)
        .map(({ message, within }) => (within === undefined ? message : `Column ${within + 1}: ${message}`))
        .join("\n"),
    );
  return result.data;
}

/** Validates values by their parameters' names, or throws a Failure. */
export function checkValues(values: Record<string, unknown>): Partial<Scene> {
  return validate(sceneSchema, values);
}

export function checkValue(name: string, kind: Kind, value: unknown): Value {
  return validate(valueSchema(kind), value, [name]);
}

export const checkPresetName = (name: unknown): PresetName => validate(presetSchema, name, ["preset"]);

/** Removes the quotes that a shell has left in place, as cmd.exe does with single ones. */
const unquoted = (text: string): string => text.trim().replace(/^["'‘“](.*)["'’”]$/, "$1");

function parseJson(text: string): unknown {
  try {
    return new JsonSource(text, "").value;
  } catch {
    return undefined;
  }
}

/** Parses JSON whose quotes a shell has removed: a word, or a list of words with or without brackets. */
function parseWords(text: string): string | string[] {
  const items = text.replace(/^\s*\[(.*)\]\s*$/s, "$1").split(/,(?![^(]*\))/);
  return items.length > 1 || text.trimStart().startsWith("[") ? items.map(unquoted) : unquoted(text);
}

/** Parses JSON, or JSON whose quotes a shell has removed: `ember`, `-0.8,0.156`, `[red,#00f]`. */
export function parseLooseJson(text: string): unknown {
  const json = parseJson(text);
  if (json !== undefined) return json;
  const words = parseWords(text);
  return Array.isArray(words) ? words.map((word) => parseExact(word) ?? word) : words;
}

/** Parses typed text into what a file would have for a value of this kind. The result is not yet validated. */
export function parseTyped(kind: Kind | undefined, text: string): unknown {
  switch (kind?.type) {
    case "formula":
    case "plane":
      // An expression is taken literally, though it may look like a list or a number.
      return text.replace(/^"(.*)"$/, "$1");
    case "color":
    case "palette":
      // A hexadecimal colour may look like a number, as 000000 and 1e5000 do. Only stops and blends have numbers.
      return text.includes("{")
        ? parseLooseJson(text)
        : parseWords(text.replace(/^'(.*)'$/s, "$1").replace(/,\s*\]\s*$/, "]"));
    case "image": {
      // A file's name may look like a number or a list. A shell may have removed the quotes of an object.
      const [, field, rest = ""] = /^\s*\{?\s*(text|camera)\s*(?::(.*?))?\}?\s*$/s.exec(text) ?? [];
      if (field === "camera") return { camera: /^\s*(true\s*)?$/.test(rest) || unquoted(rest) };
      if (field) return { text: unquoted(rest) };
      return text.trimStart().startsWith("{") ? parseLooseJson(unquoted(text)) : unquoted(text);
    }
    case "point":
    case "center": {
      const value = parseLooseJson(text.trim().replace(/^[('](.*)[)']$/, "$1"));
      return typeof value === "number" ? [value, 0] : value;
    }
    default:
      return parseLooseJson(text);
  }
}

/** Parses one parameter's value as typed on a command line or in a text field. */
export function parseValue(name: string, text: string): Partial<Scene> {
  const kind = Object.hasOwn(PARAMETERS, name) ? PARAMETERS[name as ParameterName].kind : undefined;
  return checkValues({ [name]: parseTyped(kind, text) });
}

/** Parses `NAME=VALUE`. */
export function parseAssignment(assignment: string): Partial<Scene> {
  const equals = assignment.indexOf("=");
  if (equals < 1) throw new Failure(`Expected NAME=VALUE, such as zoom=2, not ${quote(assignment)}.`);
  return parseValue(assignment.slice(0, equals).trim(), assignment.slice(equals + 1));
}

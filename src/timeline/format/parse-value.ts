// Parses and validates parameter values from outside a timeline file: the command line, text fields and remote control.
import type * as z from "zod/mini";
import { Failure } from "../../base/failure.ts";
import { quote } from "../../base/wording.ts";
import { parseExact } from "../../math/exact.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Kind, Value } from "../../values/kinds.ts";
import { JsonSource } from "./json-source.ts";
import { sceneSchema } from "./motion-schema.ts";
import { problemsOf } from "./schema-parts.ts";
import { valueSchema } from "./value-schemas.ts";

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

/** Parses JSON, or JSON whose quotes a shell has removed: `ember`, `-0.8,0.156`, `[red,#00f]`. */
export function parseLooseJson(text: string): unknown {
  try {
    return new JsonSource(text, "").value;
  } catch {
    const items = text.replace(/^\s*\[(.*)\]\s*$/, "$1").split(/,(?![^(]*\))/);
    return items.length > 1 || text.trimStart().startsWith("[")
      ? items.map((item) => parseExact(item) ?? item.trim())
      : text.trim();
  }
}

/** Parses one parameter's value as typed on a command line or in a text field. */
export function parseValue(name: string, text: string): Partial<Scene> {
  // A formula is taken literally, though it may look like a list or a number.
  return checkValues({ [name]: name === "formula" ? text.replace(/^"(.*)"$/, "$1") : parseLooseJson(text) });
}

/** Parses `NAME=VALUE`. */
export function parseAssignment(assignment: string): Partial<Scene> {
  const equals = assignment.indexOf("=");
  if (equals < 1) throw new Failure(`Expected NAME=VALUE, such as zoom=2, not ${quote(assignment)}.`);
  return parseValue(assignment.slice(0, equals).trim(), assignment.slice(equals + 1));
}

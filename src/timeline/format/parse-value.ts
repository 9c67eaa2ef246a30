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

function checked<T>(schema: z.ZodMiniType<T>, input: unknown, path: string[] = []): T {
  const result = schema.safeParse(input);
  if (!result.success)
    throw new Failure(
      problemsOf(result.error.issues, path)
        .map(({ message, within }) => (within === undefined ? message : `Column ${within + 1}: ${message}`))
        .join("\n"),
    );
  return result.data;
}

/** Validates parameter values that come from anywhere but a file. */
export function checkValues(values: Record<string, unknown>): Partial<Scene> {
  return checked(sceneSchema, values);
}

export function checkValue(name: string, kind: Kind, value: unknown): Value {
  return checked(valueSchema(kind), value, [name]);
}

/** JSON as in a file, or what is left of it once a shell has eaten the quotes: `ember`, `-0.8,0.156`, `[red,#00f]`. */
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

/** One parameter's value as typed on a command line or in a text field. */
export function parseValue(name: string, text: string): Partial<Scene> {
  // A formula is text as it stands, though it may look like a list or a number.
  return checkValues({ [name]: name === "formula" ? text.replace(/^"(.*)"$/, "$1") : parseLooseJson(text) });
}

/** `NAME=VALUE` */
export function parseAssignment(setting: string): Partial<Scene> {
  const equals = setting.indexOf("=");
  if (equals < 1) throw new Failure(`Expected NAME=VALUE, such as zoom=2, not ${quote(setting)}.`);
  return parseValue(setting.slice(0, equals).trim(), setting.slice(equals + 1));
}

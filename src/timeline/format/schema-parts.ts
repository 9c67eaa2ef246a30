// Builders of zod schemas whose errors say what was expected and what was found, and which also describe themselves to
// editors.
import * as z from "zod/mini";
import { quote, suggestion } from "../../base/wording.ts";
import { ExpressionError } from "../../expression/tokens.ts";
import type { JsonPath, Problem } from "./json-source.ts";

/** A placeholder in a message for the name of the invalid property. `problemsOf` fills it in from the issue's path. */
const SUBJECT = "\0";

/** Extra JSON Schema for each part of the format: its help text, and the constraints that zod cannot derive. */
export const editorHints = z.registry<Record<string, unknown>>();

const mayHaveDecimalComma = (input: unknown): boolean =>
  Array.isArray(input)
    ? input.length > 2 && input.length < 5 && input.every(Number.isInteger)
    : typeof input === "string" && /^\W?\d+,\d+\w*$/.test(input);

function mismatch(expected: string, input: unknown): string {
  return input === undefined
    ? `${SUBJECT} is missing. It must be ${expected}.`
    : `${SUBJECT} must be ${expected}, not ${quote(input)}.${mayHaveDecimalComma(input) ? " If that is a decimal comma, write a point." : ""}`;
}

/** The zod option for an error message that gives what was expected and what was found. */
export function expecting(expected: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => mismatch(expected, input) };
}

/** An optional field with help text. `initial` is shown in editors as the default, and is not filled in. */
export function optional<T>(
  schema: z.ZodMiniType<T>,
  description: string,
  initial?: unknown,
): z.ZodMiniOptional<z.ZodMiniType<T>> {
  const field = z.optional(schema);
  editorHints.add(field, { description, default: initial });
  return field;
}

/**
 * The schema of a single value. `read` converts the input, or returns undefined to reject it. `editor` is the value's
 * JSON Schema, and `remedy` adds advice to the error message.
 */
export function leaf<T>(
  expected: string,
  editor: Record<string, unknown>,
  read: (input: unknown) => T | undefined,
  remedy?: (input: unknown) => string,
): z.ZodMiniType<T> {
  const convert = z.transform((input: unknown, { issues }) => {
    const value = read(input);
    if (value === undefined)
      issues.push({ code: "custom", input, message: mismatch(expected, input) + (remedy?.(input) ?? "") });
    return value as T;
  });
  return z.pipe(z.unknown().register(editorHints, editor), convert);
}

/**
 * The schema of an expression. `read` rejects the text with an ExpressionError, whose offset is kept for the error's
 * column.
 */
export function expressionLeaf(expected: string, read: (text: string) => string): z.ZodMiniType<string> {
  const convert = z.transform((input: string, { issues }) => {
    try {
      return read(input);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      issues.push({ code: "custom", input, message: error.message, params: { within: error.offset } });
      return input;
    }
  });
  return z.pipe(z.string(expecting(expected)), convert);
}

/**
 * A union in which `pick` chooses the form from the input's shape, so that errors are reported only for the intended
 * form.
 */
export function oneOf<T, Form extends string>(
  forms: Record<Form, z.ZodMiniType<T>>,
  pick: (input: unknown) => Form,
): z.ZodMiniType<T> {
  // zod gives a union's issue no field for data, so the message holds the form's index, for `problemsOf`.
  return z.union(Object.values<z.ZodMiniType<T>>(forms), {
    error: ({ input }) => String(Object.keys(forms).indexOf(pick(input))),
  });
}

/** An object with only these fields. `member` describes a valid field, as in `"x" is not a field of a shot`. */
export function fields<Shape extends z.core.$ZodShape>(
  member: string,
  expected: string,
  shape: Shape,
): z.ZodMiniObject<Shape, z.core.$strict> {
  const names = Object.keys(shape);
  const unknown = (name: string): string =>
    `${quote(name)} is not ${member}.${suggestion(name, names, names.length <= 12 ? ` There are: ${names.join(", ")}.` : "")}`;
  // The message has one line for each unknown name, and `problemsOf` pairs the lines with the issue's keys.
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? issue.keys.map(unknown).join("\n") : mismatch(expected, issue.input),
  });
}

/** The words by which a message refers to the value at a path. */
function subjectOf(path: JsonPath): string {
  const name = path.findLast((part) => typeof part === "string" && part !== "value");
  if (name === undefined) return "A timeline";
  if (path.at(-1) === "value") return `The value of this "${name}" key`;
  return typeof path.at(-1) === "number" ? `This item of "${name}"` : `"${name}"`;
}

/** Converts zod's issues to problems, each with a complete message and a path in the document. */
export function problemsOf(issues: readonly z.core.$ZodIssue[], parent: JsonPath = []): Problem[] {
  return issues.flatMap((issue): Problem[] => {
    const path = [...parent, ...issue.path] as JsonPath;
    if (issue.code === "invalid_union") return problemsOf(issue.errors[Number(issue.message)] ?? [], path);
    if (issue.code !== "unrecognized_keys") {
      const within = issue.code === "custom" ? (issue.params?.within as number | undefined) : undefined;
      return [{ path, within, message: issue.message.replace(SUBJECT, () => subjectOf(path)) }];
    }
    return issue.message
      .split("\n")
      .map((message, index) => ({ path: [...path, issue.keys[index] ?? ""], message, atName: true }));
  });
}

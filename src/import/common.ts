// Types and value parsers that the readers of other programs' files share. Each parser takes the value from the file,
// and the field's name for the error message.
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { type Exact, log10, parseExact } from "../math/exact.ts";
import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import { MAX_DIGITS, MAX_ITERATIONS } from "../values/kinds.ts";

/** An imported location or palette. */
export interface ImportResult {
  readonly scene: Partial<Scene>;
  readonly size?: Size | undefined;
  /** Whether the scene maps counts to colours as the other program does. */
  readonly keepsColoring?: boolean;
  /** The name of a palette file that the location refers to, in the same folder. */
  readonly paletteFile?: string | undefined;
}

/**
 * One location or palette of a file, which may hold many. An entry is parsed only when `read` is called, so an error in
 * one entry does not affect the others. `warn` reports differences that change only the colouring.
 */
export interface ImportEntry {
  readonly name: string;
  read(warn: (message: string) => void): ImportResult;
}

function readExact(raw: unknown, name: string): Exact {
  const text = String(raw)
    .trim()
    .replace(/^"(.*)"$/s, "$1");
  if (text.length > MAX_DIGITS) throw new Failure(`${name} has more than ${MAX_DIGITS} digits.`);
  const value = parseExact(text);
  if (value !== undefined) return value;
  const remedy = /\d,\d/.test(text)
    ? " It seems to have a decimal comma: write a point, and no thousands separator."
    : "";
  throw new Failure(`${name} must be a number, not ${quote(text)}.${remedy}`);
}

export function readNumber(raw: unknown, name: string, min = -1e9, max = 1e9): number {
  const value = Number(readExact(raw, name));
  if (value >= min && value <= max) return value;
  throw new Failure(`${name} must be from ${min} to ${max}, not ${quote(raw)}.`);
}

export function readPositive(raw: unknown, name: string): Exact {
  const value = readExact(raw, name);
  if (!String(value).startsWith("-") && Number.isFinite(log10(value))) return value;
  throw new Failure(`${name} must be more than 0, not ${quote(raw)}.`);
}

/** Parses a coordinate. Its exponent is limited, since exact addition takes a digit for each power of ten. */
export function readCoordinate(raw: unknown, name: string): Exact {
  const value = readExact(raw, name);
  if (value === 0 || Math.abs(log10(value)) < MAX_DIGITS) return value;
  throw new Failure(`${name} is out of range: ${quote(raw)}.`);
}

export function readIterations(raw: unknown, name: string, warn: (message: string) => void): number {
  const count = Math.round(readNumber(raw, name, 1, 1e19));
  if (count > MAX_ITERATIONS)
    warn(`${name} is ${count}, and is lowered to ${MAX_ITERATIONS}. Slower points will show as inside.`);
  return Math.min(count, MAX_ITERATIONS);
}

/**
 * The error for a feature that would change the fractal's shape. `what` is the start of a sentence that names the
 * feature.
 */
export function unsupported(what: string): Failure {
  return new Failure(
    `${what}, which Escapement cannot carry over. The picture would be another, so nothing is imported.`,
  );
}

/** Collects fields by their names in lower case. A repeated name is an error, since either value could be meant. */
export function uniqueFields(pairs: Iterable<readonly [string, string]>): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [name, value] of pairs) {
    if (fields.has(name.toLowerCase())) throw new Failure(`${quote(name)} is given twice. Remove one.`);
    fields.set(name.toLowerCase(), value);
  }
  return fields;
}

export function warnIgnored(names: readonly string[], warn: (message: string) => void): void {
  if (names.length > 0) warn(`These are not carried over, so the look differs: ${names.slice(0, 20).join(", ")}.`);
}

/** A level of red, green or blue. Some programs write 256 for the highest. */
export const readLevel = (raw: unknown, name: string): number => Math.min(readNumber(raw, name, 0, 256), 255);

/** A CSS hex colour from channels of 0 to 255. */
export function hexOf(channels: readonly number[]): string {
  return `#${channels.map((level) => Math.round(level).toString(16).padStart(2, "0")).join("")}`;
}

/** Makes a cyclic palette by repeating the first colour at the end. */
export const cyclicPalette = (colors: readonly string[]): string[] => [...colors, ...colors.slice(0, 1)];

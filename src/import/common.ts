// What the readers of other programs' files share.
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { type Exact, log10, parseExact } from "../math/exact.ts";
import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import { MAX_DIGITS, MAX_ITERATIONS } from "../values/kinds.ts";

/** A location or a palette. */
export interface ImportResult {
  readonly scene: Partial<Scene>;
  readonly size?: Size | undefined;
  /** A palette file that it names, beside it. */
  readonly paletteFile?: string | undefined;
}

/** One of the things in a file. It is read only if it is picked. `warn` is for what changes only the look. */
export interface ImportEntry {
  readonly name: string;
  read(warn: (message: string) => void): ImportResult;
}

function exactIn(written: unknown, name: string): Exact {
  const text = String(written)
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

export function numberIn(written: unknown, name: string, least = -1e9, most = 1e9): number {
  const value = Number(exactIn(written, name));
  if (value >= least && value <= most) return value;
  throw new Failure(`${name} must be from ${least} to ${most}, not ${quote(written)}.`);
}

export function positiveIn(written: unknown, name: string): Exact {
  const value = exactIn(written, name);
  if (!String(value).startsWith("-") && Number.isFinite(log10(value))) return value;
  throw new Failure(`${name} must be more than 0, not ${quote(written)}.`);
}

/** A coordinate, which must be of a size that can be added to others. */
export function coordinateIn(written: unknown, name: string): Exact {
  const value = exactIn(written, name);
  if (value === 0 || Math.abs(log10(value)) < MAX_DIGITS) return value;
  throw new Failure(`${name} is out of range: ${quote(written)}.`);
}

export function iterationsIn(written: unknown, name: string, warn: (message: string) => void): number {
  const count = Math.round(numberIn(written, name, 1, 1e19));
  if (count > MAX_ITERATIONS)
    warn(`${name} is ${count}, and is lowered to ${MAX_ITERATIONS}. Slower points will show as inside.`);
  return Math.min(count, MAX_ITERATIONS);
}

export function refusal(what: string): Failure {
  return new Failure(
    `${what}, which Escapement cannot carry over. The picture would be another, so nothing is imported.`,
  );
}

/** Refuses a name that comes twice, since either could be meant. */
export function uniquely(pairs: Iterable<readonly [string, string]>): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [name, value] of pairs) {
    if (fields.has(name.toLowerCase())) throw new Failure(`${quote(name)} is given twice. Remove one.`);
    fields.set(name.toLowerCase(), value);
  }
  return fields;
}

export function warnOfUnused(names: readonly string[], warn: (message: string) => void): void {
  if (names.length > 0) warn(`These are not carried over, so the look differs: ${names.slice(0, 20).join(", ")}.`);
}

interface Fold {
  readonly absolute: readonly [boolean, boolean];
  readonly negative: readonly [boolean, boolean];
  readonly power: number;
}

/** A power of z, whose parts may first be made positive and then negated. */
export function foldedPower({ absolute, negative, power }: Fold): string {
  const [x, y] = ["re(z)", "im(z)"].map((part, axis) => (absolute[axis] ? `abs(${part})` : part));
  const isPlain = !absolute.includes(true) && !negative[0];
  const base = isPlain
    ? negative[1]
      ? "conj(z)"
      : "z"
    : `(${negative[0] ? "-" : ""}${x} ${negative[1] ? "-" : "+"} i*${y})`;
  return `${base}^${power} + c`;
}

export function hexOf(channels: readonly number[]): string {
  return `#${channels.map((level) => Math.round(level).toString(16).padStart(2, "0")).join("")}`;
}

/** Colours that go round, so that the last leads back to the first. */
export const cycleOf = (colors: readonly string[]): string[] => [...colors, ...colors.slice(0, 1)];

import { type Exact, type ExactPoint, log10, parseComplex, parseExact } from "../math/exact.ts";
import type { Kind } from "../values/kinds.ts";

/** Converts a number of a file, which may be written as a string. Anything else gives NaN. */
export const toExact = (written: unknown): Exact =>
  typeof written === "number" ? written : (parseExact(String(written)) ?? Number.NaN);

/** Converts a valid point of a file, which may be written as a complex number. */
export const toPoint = (written: unknown): ExactPoint =>
  (typeof written === "string" && parseComplex(written)) || (written as ExactPoint);

/** The numbers to plot for a value: two for a point, the logarithm for a zoom, and none for a name or a colour. */
export function plottedValues({ type }: Kind, value: unknown): number[] {
  if (type === "point" || type === "center") return toPoint(value).map((part) => Number(toExact(part)));
  if (type === "zoom") return [log10(toExact(value))];
  return type === "number" || type === "iterations" ? [Number(toExact(value))] : [];
}

import { type Exact, type ExactPoint, log10, parseExact } from "../math/exact.ts";
import type { Kind } from "../values/kinds.ts";

/** Of a number as a file may have it. */
export const exact = (written: unknown): Exact =>
  typeof written === "number" ? written : (parseExact(String(written)) ?? Number.NaN);

/** One height for each curve that a value has: none for a name or a colour. A zoom's is its logarithm. */
export function heightsOf({ type }: Kind, value: unknown): number[] {
  if (type === "point" || type === "center") return (value as ExactPoint).map((part) => Number(exact(part)));
  if (type === "zoom") return [log10(exact(value))];
  return type === "number" || type === "iterations" ? [Number(exact(value))] : [];
}

import { mix } from "../math/scalar.ts";
import { type Analysis, SIGNALS } from "./analysis.ts";
import { ANALYSIS_RATE } from "./bands.ts";

/** The names that drivers can use: each signal, and its integral over time in seconds. */
export const SOUND_VARIABLES = SIGNALS.flatMap((name) => [name, `${name}Total`]);

const totalsCache = new WeakMap<readonly number[], number[]>();

/** A signal's running integral, computed once for each signal. */
function totalsOf(values: readonly number[]): number[] {
  let sum = 0;
  const known = totalsCache.get(values) ?? [0, ...values.map((value) => (sum += value / ANALYSIS_RATE))];
  totalsCache.set(values, known);
  return known;
}

/** Interpolates linearly at a fractional index. */
function sampleAt(values: readonly number[], position: number, pastEnd: number): number {
  const index = Math.floor(position);
  return mix(values[index] ?? pastEnd, values[index + 1] ?? pastEnd, position - index);
}

/**
 * The value of each of SOUND_VARIABLES at a time. Past the soundtrack's end the signals are 0, and the totals stay
 * constant.
 */
export function soundVariablesAt({ signals }: Analysis, time: number): [string, number][] {
  const position = Math.max(time, 0) * ANALYSIS_RATE;
  return SIGNALS.flatMap((name): [string, number][] => {
    const sums = totalsOf(signals[name]);
    return [
      [name, sampleAt(signals[name], position, 0)],
      [`${name}Total`, sampleAt(sums, position, sums.at(-1) ?? 0)],
    ];
  });
}

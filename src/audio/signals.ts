import { mix } from "../math/scalar.ts";
import { type Analysis, SIGNALS } from "./analysis.ts";
import { ANALYSIS_RATE } from "./bands.ts";

/** Each signal, and its running total in signal-seconds. */
export const SOUND_VARIABLES = SIGNALS.flatMap((name) => [name, `${name}Total`]);

const totals = new WeakMap<readonly number[], number[]>();

function totalsOf(values: readonly number[]): number[] {
  let sum = 0;
  const known = totals.get(values) ?? [0, ...values.map((value) => (sum += value / ANALYSIS_RATE))];
  totals.set(values, known);
  return known;
}

function between(values: readonly number[], place: number, pastEnd: number): number {
  const index = Math.floor(place);
  return mix(values[index] ?? pastEnd, values[index + 1] ?? pastEnd, place - index);
}

/** Past the soundtrack's end the signals are 0, and the totals stand still. */
export function soundVariablesAt({ signals }: Analysis, time: number): [string, number][] {
  const place = Math.max(time, 0) * ANALYSIS_RATE;
  return SIGNALS.flatMap((name): [string, number][] => {
    const sums = totalsOf(signals[name]);
    return [
      [name, between(signals[name], place, 0)],
      [`${name}Total`, between(sums, place, sums.at(-1) ?? 0)],
    ];
  });
}

import type { Vector } from "../../math/geometry.ts";

export const MAX_SAMPLES = 1024;
export const DEFAULT_SAMPLES = 4;

/** Each index's place when the indices are sorted by the fractional part of start + index·stride. */
function ranks(count: number, start: number, stride: number): number[] {
  const indices = Array.from({ length: count }, (_, index) => index);
  const result = [...indices];
  indices
    .sort((a, b) => ((start + a * stride) % 1) - ((start + b * stride) % 1))
    .forEach((index, rank) => {
      result[index] = rank;
    });
  return result;
}

/**
 * The offsets of a pixel's samples from its centre: a golden-ratio lattice, with one sample in each of `count` columns
 * and rows. A single sample lies at the centre, and four samples form the rotated grid. The order is scattered, so that
 * a picture looks right before all of its samples are in.
 */
export function samplePattern(count: number): Vector[] {
  const rows = ranks(count, 0.5, (Math.sqrt(5) - 1) / 2);
  const offset = (cell: number): number => (cell + 0.5) / count - 0.5;
  return ranks(count, 0.5, Math.SQRT2).map((column) => [offset(column), offset(rows[column] ?? 0)]);
}

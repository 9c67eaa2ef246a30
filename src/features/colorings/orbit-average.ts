import type { BlaSummary } from "./orbit-statistic.ts";

/** Each step weighs this much of the next in an average. An even average of a long orbit would have no contrast left. */
export const AVERAGE_MEMORY = 0.95;

/** Joins two BLA summaries that each begin with a weighted sum. Their other numbers describe where the run ends. */
export function joinSums({ values: [early = 0] }: BlaSummary, { values: [late = 0, ...end], steps }: BlaSummary) {
  return [early * AVERAGE_MEMORY ** steps + late, ...end];
}

// How the time for zoom images is shared among the levels of a dive. A density is an image's samples along a pixel of the
// deepest frame that it serves.
import { itemAt } from "../../base/lists.ts";
import { clamp } from "../../math/scalar.ts";

/** A level that lies ahead. Times are in milliseconds. */
export interface Demand {
  /** Its samples at a density of 1, and the time for each. */
  readonly samples: number;
  readonly cost: number;
  /** How long it is on the screen. */
  readonly shownFor: number;
  /** The time for drawing that there is until it is due. */
  readonly supply: number;
  /** A density below this is not worth drawing, since what it has already is almost as good. 0 if it has nothing. */
  readonly leastUseful: number;
  readonly mostDensity: number;
}

/** 1/2 would give the best mean sharpness. Less keeps a dive more even. */
const FAVOUR = 1 / 3;
const BISECTIONS = 16;

/**
 * The density for each level, or 0 for one that is to be left as it is, such that all are drawn by the time that they are due.
 * All come up to the `floor` before any goes past it. Above that, cheap and long-lasting levels get more. The levels are in
 * the order in which they are due.
 */
export function shareTime(demands: readonly Demand[], floor: number): number[] {
  const merits = demands.map(({ samples, cost, shownFor }) => (shownFor / (samples * cost)) ** FAVOUR);
  const best = Math.max(...merits);
  /** Undefined if a level that has nothing would be late. */
  const densitiesAt = (level: number): number[] | undefined => {
    const densities: number[] = [];
    let spent = 0;
    for (const [index, { samples, cost, supply, leastUseful, mostDensity }] of demands.entries()) {
      const density = clamp((level * itemAt(merits, index)) / best, Math.min(level, floor), mostDensity);
      const time = samples * cost * density ** 2;
      const isDrawn = density >= leastUseful && spent + time <= supply;
      if (!isDrawn && leastUseful === 0) return undefined;
      if (isDrawn) spent += time;
      densities.push(isDrawn ? density : 0);
    }
    return densities;
  };
  let low = 1 / 1024;
  let high = 64;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(low * high);
    if (densitiesAt(middle)) low = middle;
    else high = middle;
  }
  return densitiesAt(low) ?? demands.map(({ leastUseful }) => (leastUseful === 0 ? low : 0));
}

// How the time for zoom images is shared among the levels of a dive. A density is an image's samples along a pixel of the
// deepest frame that it serves.
import { itemAt } from "../../base/lists.ts";
import { clamp } from "../../math/scalar.ts";

/** A level that lies ahead. Times are in milliseconds. */
export interface Demand {
  /** Its samples at a density of 1, and the time for each. */
  readonly samples: number;
  readonly cost: number;
  /** How long it is on the screen, and how soon. */
  readonly shownFor: number;
  readonly dueIn: number;
  /** The time for drawing that there is until it is due, and until it is over and its image may go. */
  readonly supply: number;
  readonly supplyUntilOver: number;
  /** The samples of the image that it has already. */
  readonly cachedSamples: number;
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
 * the order in which they are due. The cache holds `cacheSamples`, so a level may have to wait until earlier ones are over.
 */
export function shareTime(demands: readonly Demand[], floor: number, cacheSamples: number): number[] {
  const merits = demands.map(({ samples, cost, shownFor }) => (shownFor / (samples * cost)) ** FAVOUR);
  const best = Math.max(...merits);
  /** Undefined if a level that has nothing would be late. */
  const densitiesAt = (level: number): number[] | undefined => {
    const densities: number[] = [];
    const kept: number[] = [];
    let oldest = 0;
    let room = cacheSamples;
    let spent = 0;
    for (const [index, { samples, cost, supply, cachedSamples, leastUseful, mostDensity }] of demands.entries()) {
      const density = clamp((level * itemAt(merits, index)) / best, Math.min(level, floor), mostDensity);
      const wanted = density >= leastUseful ? samples * density ** 2 : 0;
      for (; room < wanted && oldest < index; oldest++) {
        room += itemAt(kept, oldest);
        spent = Math.max(spent, itemAt(demands, oldest).supplyUntilOver);
      }
      const isDrawn = wanted > 0 && spent + cost * wanted <= supply;
      if (!isDrawn && leastUseful === 0) return undefined;
      if (isDrawn) spent += cost * wanted;
      densities.push(isDrawn ? density : 0);
      kept.push(isDrawn ? wanted : cachedSamples);
      room -= itemAt(kept, index);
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

/** The least share of the time in which the levels are all drawn at these densities by when they are due. */
export function loadOf(demands: readonly Demand[], densities: readonly number[]): number {
  let spent = 0;
  let load = 0;
  for (const [index, { samples, cost, dueIn }] of demands.entries()) {
    spent += samples * cost * itemAt(densities, index) ** 2;
    load = Math.max(load, spent / Math.max(dueIn, 1));
  }
  return load;
}

// Divides the time for zoom images among the levels of a dive. A density is a zoom image's samples along one pixel of
// the deepest frame that the image serves.
import { itemAt } from "../../base/lists.ts";
import { clamp } from "../../math/scalar.ts";

/** The costs and deadlines of a zoom level ahead of the playhead. Times are in milliseconds. */
export interface LevelBudget {
  /** The samples of the level's image at a density of 1. */
  readonly samples: number;
  /** The time to compute one sample. */
  readonly cost: number;
  /** How long the level is on the screen. */
  readonly shownFor: number;
  /** The time until the level's image is needed. */
  readonly dueIn: number;
  /** The computing time that is available from now until the level is due. */
  readonly budgetUntilDue: number;
  /** The computing time that is available until the level is over, when its image may leave the cache. */
  readonly budgetUntilOver: number;
  /** The samples of the image that the level already has. */
  readonly cachedSamples: number;
  /**
   * Below this density, a new image is hardly better than the level's present image, or than iterating each frame. It
   * is 0 if the level must get an image.
   */
  readonly minUsefulDensity: number;
  readonly maxDensity: number;
}

/**
 * A level's density goes with this power of its screen time per cost. 1/2 would give the best mean sharpness, and less
 * keeps a dive more even.
 */
const PRIORITY_EXPONENT = 1 / 3;
const BISECTIONS = 16;

/**
 * The highest densities at which every level's image is ready when it is due; 0 for a level that gets no new image. All
 * levels reach `minDensity` before any passes it, and above that, cheap and long-lasting levels get more. `budgets` is
 * in the order in which the levels are due. The cache holds `cacheSamples`, so a level may have to wait until earlier
 * levels are over.
 */
export function allocateDensities(budgets: readonly LevelBudget[], minDensity: number, cacheSamples: number): number[] {
  const priorities = budgets.map(({ samples, cost, shownFor }) => (shownFor / (samples * cost)) ** PRIORITY_EXPONENT);
  const topPriority = Math.max(...priorities);
  /**
   * Simulates the schedule with this density for the level of top priority. Undefined if a required image would be
   * late.
   */
  const densitiesAt = (topDensity: number): number[] | undefined => {
    const densities: number[] = [];
    const cached: number[] = [];
    let oldest = 0;
    let room = cacheSamples;
    let elapsed = 0;
    for (const [index, budget] of budgets.entries()) {
      const { samples, cost, budgetUntilDue, cachedSamples, minUsefulDensity, maxDensity } = budget;
      const byPriority = (topDensity * itemAt(priorities, index)) / topPriority;
      const density = clamp(byPriority, Math.min(topDensity, minDensity), maxDensity);
      const wanted = density >= minUsefulDensity ? samples * density ** 2 : 0;
      // Waits for earlier levels to be over until the image fits in the cache.
      for (; room < wanted && oldest < index; oldest++) {
        room += itemAt(cached, oldest);
        elapsed = Math.max(elapsed, itemAt(budgets, oldest).budgetUntilOver);
      }
      const isComputed = wanted > 0 && elapsed + cost * wanted <= budgetUntilDue;
      if (!isComputed && minUsefulDensity === 0) return undefined;
      if (isComputed) elapsed += cost * wanted;
      densities.push(isComputed ? density : 0);
      cached.push(isComputed ? wanted : cachedSamples);
      room -= itemAt(cached, index);
    }
    return densities;
  };
  // Bisection, on a logarithmic scale, for the highest density at which no required image is late.
  let low = 1 / 1024;
  let high = 64;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(low * high);
    if (densitiesAt(middle)) low = middle;
    else high = middle;
  }
  return densitiesAt(low) ?? budgets.map(({ minUsefulDensity }) => (minUsefulDensity === 0 ? low : 0));
}

/** The smallest share of the time with which every level's image is ready when it is due, at these densities. */
export function loadOf(budgets: readonly LevelBudget[], densities: readonly number[]): number {
  let elapsed = 0;
  let load = 0;
  for (const [index, { samples, cost, dueIn }] of budgets.entries()) {
    elapsed += samples * cost * itemAt(densities, index) ** 2;
    load = Math.max(load, elapsed / Math.max(dueIn, 1));
  }
  return load;
}

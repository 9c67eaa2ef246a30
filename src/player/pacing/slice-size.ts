import { clamp } from "../../math/scalar.ts";

/** Steps in one draw. GPUs are reset when a draw takes about two seconds. */
export const MOST_DRAW_STEPS = 2 ** 31;
const STEP_RANGE = [2 ** 24, 16 * MOST_DRAW_STEPS] as const;
/** How much larger a slice may be than the dearest of late would allow. A slice that meets such pixels again takes this much too long. */
const MOST_OPTIMISM = 2.5;
/** Milliseconds of work over which the dearest slice is half forgotten. */
const HALF_LIFE = 1500;

/**
 * Sizes the slices of background work so that each takes a given time. A slice is measured in the steps that its pixels may
 * take at worst. Most take far fewer, and how many changes from one band of rows to the next.
 */
export class SliceSize {
  /** Milliseconds a step, in the last slice and in the dearest of late. */
  #latest: number;
  #dearest: number;

  constructor(stepsPerMillisecond: number) {
    this.#latest = 1 / stepsPerMillisecond;
    this.#dearest = this.#latest;
  }

  stepsFor(milliseconds: number): number {
    return clamp(milliseconds / Math.max(this.#latest, this.#dearest / MOST_OPTIMISM), ...STEP_RANGE);
  }

  noteSlice(steps: number, milliseconds: number): void {
    // A slice may have held few rows, or none, so a short one is only half believed.
    this.#latest = Math.max(milliseconds / steps, this.#latest / 2);
    const remembered = this.#dearest * 0.5 ** (Math.max(milliseconds, 1) / HALF_LIFE);
    // A hiccup must not shrink the slices for seconds.
    this.#dearest = clamp(this.#latest, remembered, 2 * remembered);
  }
}

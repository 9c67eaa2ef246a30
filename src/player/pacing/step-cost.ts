import { clamp } from "../../math/scalar.ts";

/**
 * A draw may be this many times larger than the recent peak cost would allow. A draw that meets such expensive pixels
 * again overruns by this factor.
 */
const MAX_OVERRUN = 2.5;
/** The half-life of the peak cost, in milliseconds of planned work. */
const HALF_LIFE = 100;
/** A draw that takes less than this share of a slice is mostly overhead, so it is not allowed to raise the estimate. */
const MIN_SIGNIFICANT_SHARE = 0.3;

/**
 * Estimates the time of one iteration step of one program. A draw is measured in the steps that its pixels take in the
 * worst case. Most pixels take far fewer, and how many changes from one band of rows to the next.
 */
export class StepCost {
  /** Milliseconds per step in the last draw. */
  #latest: number;
  /** The decaying peak of the milliseconds per step. */
  #peak: number;

  constructor(guess: number) {
    this.#latest = guess;
    this.#peak = 0;
  }

  /** The time to plan for one step. */
  get milliseconds(): number {
    return Math.max(this.#latest, this.#peak / MAX_OVERRUN);
  }

  /**
   * Call with the measured time of each draw. `slice` is the duration of the slice of background work that contained
   * the draw.
   */
  noteDraw(steps: number, milliseconds: number, slice: number): void {
    const cost = milliseconds / steps;
    const decayedPeak = this.#peak * 0.5 ** ((steps * this.milliseconds) / HALF_LIFE);
    const isSignificant = milliseconds > MIN_SIGNIFICANT_SHARE * slice;
    // The estimate moves by a bounded factor: the next band may be more expensive than a cheap band, and a spike must
    // not shrink the draws for long.
    this.#latest = clamp(cost, this.#latest / 3, isSignificant ? 4 * this.milliseconds : this.#latest);
    this.#peak = Math.max(decayedPeak, isSignificant ? this.#latest : 0);
  }
}

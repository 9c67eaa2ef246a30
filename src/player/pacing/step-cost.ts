import { clamp } from "../../math/scalar.ts";

/** How much larger a draw may be than the dearest of late would allow. One that meets such pixels again takes this much too long. */
const MOST_OPTIMISM = 2.5;
/** Milliseconds of planned work over which the dearest draw is half forgotten. */
const HALF_LIFE = 100;
/** A draw that takes less than this share of a slice is mostly overhead, so it cannot show that steps are dear. */
const LEAST_TELLING_SHARE = 0.3;

/**
 * What a step of one program costs. A draw is measured in the steps that its pixels may take at worst. Most take far fewer,
 * and how many changes from one band of rows to the next.
 */
export class StepCost {
  /** Milliseconds a step, in the last draw and in the dearest of late. */
  #latest: number;
  #dearest: number;

  constructor(guess: number) {
    this.#latest = guess;
    this.#dearest = 0;
  }

  /** The time to plan for one step. */
  get milliseconds(): number {
    return Math.max(this.#latest, this.#dearest / MOST_OPTIMISM);
  }

  /** `slice` is the duration of the slice that the draw was part of. */
  noteDraw(steps: number, milliseconds: number, slice: number): void {
    const cost = milliseconds / steps;
    const remembered = this.#dearest * 0.5 ** ((steps * this.milliseconds) / HALF_LIFE);
    const isTelling = milliseconds > LEAST_TELLING_SHARE * slice;
    // The next band may hold dearer pixels than a cheap one did, and a hiccup must not shrink the draws for long.
    this.#latest = clamp(cost, this.#latest / 3, isTelling ? 4 * this.milliseconds : this.#latest);
    this.#dearest = Math.max(remembered, isTelling ? this.#latest : 0);
  }
}

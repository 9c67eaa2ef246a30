import { clamp } from "../../math/scalar.ts";

/** Background work is granted this factor times its estimated need. */
const MARGIN = 1.4;
/** The smallest share of the time that background work is granted. */
const MIN_SHARE = 0.12;
/**
 * The half-life of the load averages, in milliseconds. Work comes in bursts, and the frames' size must not follow each
 * burst.
 */
const HALF_LIFE = 1000;
/** Frames leave this factor times the share that background work has recently used. */
const BURST_HEADROOM = 1.4;
/** The share that background work may take beyond what frames leave. Without this, its use could never grow. */
const MAX_EXCESS_SHARE = 0.15;
/** The longest slice of background work, as a share of a frame's period. */
const MAX_SLICE = 0.33;
/** The shortest slice that is worth issuing, as a share of a frame's period. */
const MIN_SLICE = 0.1;

/** Divides the time between frames and background work, as a token bucket. Times are in milliseconds. */
export class BackgroundBudget {
  /** The recent peak of the share of the time that background work asks for. */
  #requested = 0;
  /** The share of the time that background work is granted. */
  #share = 1;
  /**
   * The share that background work has recently used. This is far less than the grant while the work waits for the GPU
   * or for a reference orbit.
   */
  #used = 0;
  /** The bucket's tokens: milliseconds that background work may spend now. */
  #credit = 0;

  /**
   * Call once per animation frame. `load` is the share of the time that background work needs. Returns the milliseconds
   * granted for `elapsed`.
   */
  advance(elapsed: number, load: number): number {
    const requested = load > 0 ? clamp(MARGIN * load, MIN_SHARE, 0.5) : 0;
    const decay = 0.5 ** (elapsed / HALF_LIFE);
    this.#requested = Math.max(requested, this.#requested * decay);
    this.#used *= decay;
    this.#credit += elapsed * this.#share;
    return elapsed * this.#share;
  }

  /**
   * The share of the time that the next frame must leave for background work, at most `maxShare`. Also updates the
   * grant.
   */
  reserve(maxShare: number): number {
    const reserve = Math.min(this.#requested, BURST_HEADROOM * this.#used, maxShare);
    this.#share = clamp(Math.min(this.#requested, reserve + MAX_EXCESS_SHARE), MIN_SHARE, maxShare);
    return reserve;
  }

  /** Call while no frames are being drawn, to give all of the time to background work. */
  grantAll(): void {
    this.#share = 1;
  }

  /** The duration of the next slice, between frames of this period, or 0 if background work has used up its share. */
  sliceWithin(period: number): number {
    // Unused time cannot be saved up: spending it all at once would make a frame late.
    this.#credit = Math.min(this.#credit, period * Math.max(this.#share, 2 * MIN_SLICE));
    return this.#credit < MIN_SLICE * period ? 0 : Math.min(this.#credit, MAX_SLICE * period);
  }

  spend(milliseconds: number): void {
    this.#credit -= milliseconds;
    this.#used += (milliseconds * Math.LN2) / HALF_LIFE;
  }
}

import { clamp } from "../../math/scalar.ts";

/** Background work is given this much more than it is reckoned to need, and at least this share of the time. */
const MARGIN = 1.4;
const LEAST_SHARE = 0.12;
/** Milliseconds in which the load is half forgotten. Work comes in bursts, and the frames' size must not follow each. */
const HALF_LIFE = 1000;
/** Frames leave this much more than the work has lately used. It may take a little more still, or it could never grow. */
const ROOM_FOR_BURSTS = 1.4;
const MOST_OVERDRAFT = 0.15;
/** The longest slice, and the least that is worth issuing, as shares of a frame's period. */
const LONGEST_SLICE = 0.33;
const SHORTEST_SLICE = 0.1;

/** Divides the time between frames and background work, as a token bucket. Times are in milliseconds. */
export class BackgroundBudget {
  /** The share of the time that background work has lately asked for, and the share that it is given. */
  #wanted = 0;
  #share = 1;
  /** The share that it has lately used. That is far less where it mostly waits, for the GPU's answers or for an orbit. */
  #used = 0;
  #credit = 0;

  /** Call once an animation frame. `load` is the share that the work needs. Gives the time that it was allowed. */
  advance(elapsed: number, load: number): number {
    const wanted = load > 0 ? clamp(MARGIN * load, LEAST_SHARE, 0.5) : 0;
    const kept = 0.5 ** (elapsed / HALF_LIFE);
    this.#wanted = Math.max(wanted, this.#wanted * kept);
    this.#used *= kept;
    this.#credit += elapsed * this.#share;
    return elapsed * this.#share;
  }

  /** The share that the next frame is to leave, which is no more than `most`. */
  reserve(most: number): number {
    const reserve = Math.min(this.#wanted, ROOM_FOR_BURSTS * this.#used, most);
    this.#share = clamp(Math.min(this.#wanted, reserve + MOST_OVERDRAFT), LEAST_SHARE, most);
    return reserve;
  }

  /** No frames are being drawn. */
  grantAll(): void {
    this.#share = 1;
  }

  /** The duration of the next slice, between frames of this period; 0 if the work has had its share for now. */
  sliceWithin(period: number): number {
    // Time that went unused cannot be saved up: spending it at once would make a frame late.
    this.#credit = Math.min(this.#credit, period * Math.max(this.#share, 2 * SHORTEST_SLICE));
    return this.#credit < SHORTEST_SLICE * period ? 0 : Math.min(this.#credit, LONGEST_SLICE * period);
  }

  spend(milliseconds: number): void {
    this.#credit -= milliseconds;
    this.#used += (milliseconds * Math.LN2) / HALF_LIFE;
  }
}

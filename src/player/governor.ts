import { type Size, scaleSize } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";

export interface Quality {
  readonly size: Size;
  readonly samples: number;
}

/** Samples a screen pixel: under 1 the resolution drops, and over 1 edges are smoothed. */
const [LEAST_EFFORT, MOST_EFFORT] = [1 / 256, 4];
const FIRST_EFFORT = 1 / 4;
/** A verdict rests on this much time. */
const WINDOW_MILLISECONDS = 300;
const MOST_REMEMBERED = 1000;
const STEP_UP = 1.25;
const [SHORTEST_PATIENCE, LONGEST_PATIENCE] = [1, 48];
/** Frames that come faster than this share of the budget may have time to spare. */
const COMFORTABLE = 0.88;
/** Browsers that save power draw 30 frames a second, however little there is to do. */
const SLOWEST_REFRESH = 34;

/** llvmpipe compiles a program anew for a texture with such a side, which a field of half the size may have too. */
const offPowerOfTwo = (side: number): number =>
  side > 8 && Number.isInteger(Math.log2(Math.ceil(side / 2))) ? side - 2 : side;

/**
 * Picks the resolution that holds the frame rate. The display's refresh hides how much time is spare, so it probes
 * upward, and waits twice as long after each probe that fails.
 */
export class Governor {
  #effort = FIRST_EFFORT;
  readonly #budget: number;
  #refresh = SLOWEST_REFRESH;
  #least = 0;
  #sources: readonly string[] = [];
  readonly #afforded = new Map<string, number>();
  #intervals: number[] = [];
  #comfortableWindows = 0;
  #patience = SHORTEST_PATIENCE;
  #windowsSinceRise = Infinity;

  /** `budget` is the longest acceptable mean time between frames, in milliseconds. */
  constructor(budget: number) {
    this.#budget = budget;
  }

  /**
   * Goes straight to what these pictures could afford when they were last shown, so that a launch does not begin with slow
   * frames. `cautious` is the most effort for one that is new.
   */
  show(sources: readonly string[], cautious: number): void {
    const [before, [only]] = [this.#sources, this.#sources];
    if (sources.join() === before.join()) return;
    if (only !== undefined && before.length === 1) this.#afforded.set(only, this.#effort);
    if (this.#afforded.size > MOST_REMEMBERED) this.#afforded.clear();
    const cost = sources.reduce(
      (sum, name) => sum + 1 / (this.#afforded.get(name) ?? Math.min(this.#effort, cautious)),
      0,
    );
    if (cost > 0) this.#effort = clamp(1 / cost, LEAST_EFFORT, MOST_EFFORT);
    [this.#sources, this.#intervals, this.#patience, this.#windowsSinceRise] = [
      sources,
      [],
      SHORTEST_PATIENCE,
      Infinity,
    ];
  }

  qualityFor(size: Size): Quality {
    const scaled = scaleSize(size, Math.sqrt(Math.min(this.#effort, 1)));
    return {
      size: this.#effort < 1 ? { width: offPowerOfTwo(scaled.width), height: offPowerOfTwo(scaled.height) } : size,
      samples: Math.max(Math.floor(this.#effort), 1),
    };
  }

  /** Milliseconds between two animation callbacks, whether or not they drew; and the least that are wanted. */
  noteTick(interval: number, least = 0): void {
    this.#least = least;
    if (interval > 0) this.#refresh = Math.min(this.#refresh, interval);
  }

  /** Milliseconds between two frames drawn one after the other. */
  noteFrame(interval: number): void {
    const intervals = this.#intervals;
    intervals.push(interval);
    const total = intervals.reduce((sum, each) => sum + each, 0);
    if (total < WINDOW_MILLISECONDS || intervals.length < 3) return;
    this.#intervals = [];
    // The worst frame is left out: one hiccup says nothing about the load.
    const mean = (total - Math.max(...intervals)) / (intervals.length - 1);
    this.#judge(mean / Math.max(this.#budget, this.#refresh * 1.25, this.#least * 1.2));
  }

  #judge(load: number): void {
    this.#windowsSinceRise++;
    this.#comfortableWindows = load < COMFORTABLE ? this.#comfortableWindows + 1 : 0;
    if (load > 1) {
      if (this.#windowsSinceRise <= 3) this.#patience = Math.min(Math.max(this.#patience, 3) * 2, LONGEST_PATIENCE);
      this.#windowsSinceRise = Infinity;
      // Whole samples are what is paid for, so the cut starts from those.
      const paid = this.#effort > 1 ? Math.floor(this.#effort) : this.#effort;
      this.#effort = clamp((paid * COMFORTABLE) / Math.min(load, 4), LEAST_EFFORT, MOST_EFFORT);
    } else if (this.#comfortableWindows >= this.#patience) {
      // The last rise has held.
      if (this.#windowsSinceRise < Infinity) this.#patience = Math.max(this.#patience / 4, SHORTEST_PATIENCE);
      this.#comfortableWindows = 0;
      this.#windowsSinceRise = 0;
      this.#effort = Math.min(this.#effort * STEP_UP, MOST_EFFORT);
    }
  }
}

import type { Key } from "../../timeline/model/timeline.ts";

interface Sample {
  readonly t: number;
  readonly value: unknown;
  /** The numbers that a straight line can stand for; none for what only switches. */
  readonly heights: readonly number[];
}

/**
 * Keeps the few samples between which straight lines pass within a tolerance of all the others. It holds only the range of
 * slopes that would still do, so a sample costs the same however long the take.
 */
export class KeyReducer {
  readonly #tolerance: number;
  readonly #kept: Sample[] = [];
  #last: Sample | undefined;
  #slopeRanges: (readonly [number, number])[] = [];

  constructor(tolerance: number) {
    this.#tolerance = tolerance;
  }

  /** In order of time. */
  add(sample: Sample): void {
    const anchor = this.#kept.at(-1);
    const last = this.#last;
    if (!anchor || !last) this.#keep(sample);
    else if (sample.heights.length === 0 || anchor.heights.length === 0) {
      if (JSON.stringify(sample.value) !== JSON.stringify(last.value))
        this.#keep(...(last === anchor || anchor.heights.length === 0 ? [] : [last]), sample);
    } else {
      const slopeOf = (from: Sample, part: number, by = 0): number =>
        ((sample.heights[part] ?? 0) + by - (from.heights[part] ?? 0)) / (sample.t - from.t);
      const fits = this.#slopeRanges.every(
        ([low, high], part) => slopeOf(anchor, part) >= low && slopeOf(anchor, part) <= high,
      );
      // With no tolerance, digits that a double does not have count too.
      const differs = this.#tolerance === 0 && last !== anchor && String(sample.value) !== String(anchor.value);
      if (!fits || differs) this.#keep(last);
      const from = fits && !differs ? anchor : last;
      this.#slopeRanges = sample.heights.map((_, part) => {
        const [low, high] = this.#slopeRanges[part] ?? [-Infinity, Infinity];
        return [
          Math.max(low, slopeOf(from, part, -this.#tolerance)),
          Math.min(high, slopeOf(from, part, this.#tolerance)),
        ];
      });
    }
    this.#last = sample;
  }

  get keys(): Key<unknown>[] {
    const isMoving = JSON.stringify(this.#last?.value) !== JSON.stringify(this.#kept.at(-1)?.value);
    return [...this.#kept, ...(this.#last && isMoving ? [this.#last] : [])].map(({ t, value, heights }) => ({
      t,
      value,
      ease: heights.length > 0 ? "linear" : "step",
    }));
  }

  #keep(...samples: Sample[]): void {
    this.#kept.push(...samples);
    this.#slopeRanges = [];
  }
}

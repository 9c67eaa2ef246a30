import type { Key } from "../../timeline/model/timeline.ts";

interface Sample {
  readonly t: number;
  readonly value: unknown;
  /** The value's numeric components, which are interpolated linearly. Empty for a value that can only step. */
  readonly components: readonly number[];
}

/**
 * Reduces samples to the few keyframes between which straight lines pass within a tolerance of all the samples. It
 * holds only the range of slopes from the last keyframe that still fit, so each sample costs the same however long the
 * take.
 */
export class KeyReducer {
  readonly #tolerance: number;
  readonly #keyframes: Sample[] = [];
  #last: Sample | undefined;
  #slopeRanges: (readonly [number, number])[] = [];

  constructor(tolerance: number) {
    this.#tolerance = tolerance;
  }

  /** Samples must be added in order of time. */
  add(sample: Sample): void {
    const anchor = this.#keyframes.at(-1);
    const last = this.#last;
    if (!anchor || !last) this.#addKeyframes(sample);
    else if (sample.components.length === 0 || anchor.components.length === 0) {
      const endsRamp = last !== anchor && anchor.components.length > 0;
      const hasStepped = JSON.stringify(sample.value) !== JSON.stringify(last.value);
      if (hasStepped) this.#addKeyframes(...(endsRamp ? [last] : []), sample);
    } else {
      const slopeOf = (from: Sample, part: number, offset = 0): number =>
        ((sample.components[part] ?? 0) + offset - (from.components[part] ?? 0)) / (sample.t - from.t);
      const fits = this.#slopeRanges.every(
        ([low, high], part) => slopeOf(anchor, part) >= low && slopeOf(anchor, part) <= high,
      );
      // With a tolerance of 0, a change in digits beyond a double's precision counts too.
      const differs = this.#tolerance === 0 && last !== anchor && String(sample.value) !== String(anchor.value);
      if (!fits || differs) this.#addKeyframes(last);
      const from = fits && !differs ? anchor : last;
      this.#slopeRanges = sample.components.map((_, part) => {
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
    const isMoving = JSON.stringify(this.#last?.value) !== JSON.stringify(this.#keyframes.at(-1)?.value);
    return [...this.#keyframes, ...(this.#last && isMoving ? [this.#last] : [])].map(({ t, value, components }) => ({
      t,
      value,
      ease: components.length > 0 ? "linear" : "step",
    }));
  }

  #addKeyframes(...samples: Sample[]): void {
    this.#keyframes.push(...samples);
    this.#slopeRanges = [];
  }
}

/** What a picture costs, as far as is known. */
export interface Cost {
  /** Milliseconds for each pixel. */
  perPixel: number;
  /** The same when the picture first settled, which is where the next lap or launch begins. */
  atStart: number | undefined;
}

const MOST_REMEMBERED = 1000;
/** The pass that joins two shots costs something too. */
const TRANSITION_FACTOR = 1.1;
/** A size that only just fitted last time may not this time. */
const CAUTION = 1.05;

/** Remembers what each shot costs, and each pair in a transition, so that a cut does not begin with slow frames. */
export class ShotCosts {
  readonly #known = new Map<string, Cost>();

  /** Whether it has been measured. */
  has(shots: readonly string[]): boolean {
    return this.#known.get(shots.join("\n"))?.atStart !== undefined;
  }

  set(shots: readonly string[], perPixel: number): Cost {
    if (this.#known.size > MOST_REMEMBERED) this.#known.clear();
    const cost = { perPixel, atStart: perPixel };
    this.#known.set(shots.join("\n"), cost);
    return cost;
  }

  /** The cost to go by as these shots come up after those `before`. `guess` stands in for a shot that is new. */
  enter(shots: readonly string[], before: readonly string[], guess: number): Cost {
    const alone = (shot: string): number => {
      const cost = this.#known.get(shot);
      return (before.includes(shot) ? cost?.perPixel : cost?.atStart) ?? guess;
    };
    const parts = shots.reduce((sum, shot) => sum + alone(shot), 0) * (shots.length > 1 ? TRANSITION_FACTOR : 1);
    const atStart = this.#known.get(shots.join("\n"))?.atStart;
    return Object.assign(this.set(shots, CAUTION * (atStart ?? parts)), { atStart });
  }
}

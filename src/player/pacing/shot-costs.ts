/** The estimated cost of drawing a shot, or the shots of a transition. */
export interface ShotCost {
  /** Milliseconds per pixel. */
  perPixel: number;
  /**
   * Milliseconds per pixel when the estimate first settled. The next loop or launch of the shot starts from this value.
   */
  atStart: number | undefined;
}

const MAX_ENTRIES = 1000;
/** The factor on the shots' summed cost that allows for the transition's own pass. */
const TRANSITION_FACTOR = 1.1;
/** A safety factor on a remembered cost: a size that only just fitted last time may not fit this time. */
const SAFETY_FACTOR = 1.05;

/** Remembers what each shot costs, and each pair in a transition, so that a cut does not begin with slow frames. */
export class ShotCosts {
  readonly #costs = new Map<string, ShotCost>();

  /** Whether the cost of these shots has been measured. */
  has(shots: readonly string[]): boolean {
    return this.#costs.get(shots.join("\n"))?.atStart !== undefined;
  }

  set(shots: readonly string[], perPixel: number): ShotCost {
    if (this.#costs.size > MAX_ENTRIES) this.#costs.clear();
    const cost = { perPixel, atStart: perPixel };
    this.#costs.set(shots.join("\n"), cost);
    return cost;
  }

  /**
   * The estimate to start from when `shots` replace the shots `before`. `guess` is the cost per pixel of a shot that
   * has not been measured.
   */
  enter(shots: readonly string[], before: readonly string[], guess: number): ShotCost {
    const costOf = (shot: string): number => {
      const cost = this.#costs.get(shot);
      return (before.includes(shot) ? cost?.perPixel : cost?.atStart) ?? guess;
    };
    const summed = shots.reduce((sum, shot) => sum + costOf(shot), 0) * (shots.length > 1 ? TRANSITION_FACTOR : 1);
    const atStart = this.#costs.get(shots.join("\n"))?.atStart;
    return Object.assign(this.set(shots, SAFETY_FACTOR * (atStart ?? summed)), { atStart });
  }
}

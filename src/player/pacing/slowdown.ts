/** A frame that took too long. Times are in milliseconds. */
export interface SlowFrame {
  readonly at: number;
  readonly pixels: number;
  readonly duration: number;
  /** The uncertainty of the duration. */
  readonly error: number;
}

/** A slowdown that has begun: from `frame` on, for `lasts` milliseconds, a frame may take `allowed` milliseconds. */
interface Grant {
  readonly frame: SlowFrame;
  readonly allowed: number;
  readonly lasts: number;
}

/**
 * Milliseconds that a slowdown lasts before the target rate is retried. The time doubles after each retry that fails.
 */
const SLOWDOWN_DURATION = { min: 4000, max: 32_000 };
/** A run of slow frames ends when this many frame durations pass without a slow frame. */
const MAX_RUN_GAP = 12;
/** A slow frame within this many milliseconds of a slowdown's end means that the retry failed. */
const RETRY_WINDOW = 2000;
/**
 * The factor by which the pixels must fall with no gain in speed before the cost counts as fixed, above the lowest
 * resolution and at it. A scene that is growing more expensive looks the same at first.
 */
const FIXED_COST_RATIO = { above: 4, atFloor: 1.5 };
/** A frame whose cost is mostly fixed is allowed this factor times that cost, to leave some time for pixels. */
const PIXEL_HEADROOM = 1.2;

/**
 * Decides when to lower the frame rate: at the lowest resolution, or when lowering the resolution does not make frames
 * faster.
 */
export class Slowdown {
  /** The first of a run of slow frames, each of which has lowered the resolution. */
  #first: SlowFrame | undefined;
  #lastSlowAt = 0;
  #granted: Grant | undefined;

  /** Milliseconds that a frame may take whatever the target rate; 0 without a slowdown. */
  allowedAt(now: number): number {
    const granted = this.#granted;
    return granted && now < granted.frame.at + granted.lasts ? granted.allowed : 0;
  }

  /**
   * Call for each slow frame. If this begins a slowdown, returns the pixels and duration of a frame that fits the
   * slowdown.
   */
  noteSlowFrame(frame: SlowFrame, isAtFloor: boolean): SlowFrame | undefined {
    const continuesRun = frame.at < this.#lastSlowAt + MAX_RUN_GAP * frame.duration;
    // A retry has already lowered the resolution, so the run is compared with the frame that began the previous
    // slowdown.
    const first = (continuesRun ? this.#first : undefined) ?? this.#recentGrant(frame.at)?.frame ?? frame;
    this.#first = first;
    this.#lastSlowAt = frame.at;
    const hasFallen = first.pixels > FIXED_COST_RATIO[isAtFloor ? "atFloor" : "above"] * frame.pixels;
    const isFixedCost = hasFallen && frame.duration > 0.85 * (first.duration - first.error);
    if (isFixedCost) return this.#grant({ ...frame, pixels: first.pixels }, PIXEL_HEADROOM * frame.duration);
    return isAtFloor ? this.#grant(frame, frame.duration) : undefined;
  }

  /** The slowdown that is in force or has only just ended, if there is one. */
  #recentGrant(now: number): Grant | undefined {
    const granted = this.#granted;
    return granted && now < granted.frame.at + granted.lasts + RETRY_WINDOW ? granted : undefined;
  }

  #grant(frame: SlowFrame, allowed: number): SlowFrame {
    const failed = this.#recentGrant(frame.at);
    const lasts = failed ? Math.min(2 * failed.lasts, SLOWDOWN_DURATION.max) : SLOWDOWN_DURATION.min;
    this.#first = undefined;
    this.#granted = { frame, allowed, lasts };
    return frame;
  }
}

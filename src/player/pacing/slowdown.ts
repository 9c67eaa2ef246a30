/** A frame that took too long. Times are in milliseconds. */
export interface SlowFrame {
  readonly at: number;
  readonly pixels: number;
  readonly duration: number;
  /** By how much the duration may be off. */
  readonly error: number;
}

interface Grant {
  readonly frame: SlowFrame;
  readonly allowed: number;
  readonly lasts: number;
}

/** How long a slowdown lasts before the target rate is tried again. It doubles each time that the try fails. */
const LASTS = { least: 4000, most: 32_000 };
/** A run of slow frames ends after so many of their durations without one. */
const FRAMES_BETWEEN = 12;
/** Milliseconds within which a try at the target rate counts as failed. */
const TRY_LASTS = 2000;
/** By how much the pixels must fall in vain, above the floor and at it. A scene that is growing dearer looks the same at first. */
const FALL_IN_VAIN = { above: 4, atFloor: 1.5 };
/** A frame whose cost is mostly fixed is allowed this much more than that cost, to spend on pixels. */
const ROOM_FOR_PIXELS = 1.2;

/** Decides when frames are allowed to take longer: at the floor of the resolution, or when lowering that buys nothing. */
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

  /** If it begins a slowdown, it gives a frame that fits into that. */
  noteSlowFrame(frame: SlowFrame, isAtFloor: boolean): SlowFrame | undefined {
    const goesOn = frame.at < this.#lastSlowAt + FRAMES_BETWEEN * frame.duration;
    // A try has lowered the resolution already, from that of the slowdown.
    const first = (goesOn ? this.#first : undefined) ?? this.#triedAt(frame.at)?.frame ?? frame;
    this.#first = first;
    this.#lastSlowAt = frame.at;
    const hasFallen = first.pixels > FALL_IN_VAIN[isAtFloor ? "atFloor" : "above"] * frame.pixels;
    const buysNothing = hasFallen && frame.duration > 0.85 * (first.duration - first.error);
    if (buysNothing) return this.#grant({ ...frame, pixels: first.pixels }, ROOM_FOR_PIXELS * frame.duration);
    return isAtFloor ? this.#grant(frame, frame.duration) : undefined;
  }

  /** The slowdown that has only just ended, if one has. */
  #triedAt(now: number): Grant | undefined {
    const granted = this.#granted;
    return granted && now < granted.frame.at + granted.lasts + TRY_LASTS ? granted : undefined;
  }

  #grant(frame: SlowFrame, allowed: number): SlowFrame {
    const failed = this.#triedAt(frame.at);
    const lasts = failed ? Math.min(2 * failed.lasts, LASTS.most) : LASTS.least;
    this.#first = undefined;
    this.#granted = { frame, allowed, lasts };
    return frame;
  }
}

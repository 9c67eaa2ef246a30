/** A frame that took too long. Times are in milliseconds. */
export interface SlowFrame {
  readonly at: number;
  readonly pixels: number;
  readonly duration: number;
}

/** How long a slowdown lasts before the target rate is tried again. It doubles each time that the try fails. */
const LASTS = { least: 4000, most: 32_000 };
/** A run of slow frames, or a try at the target rate, is judged within so many of their durations. */
const FRAMES_TO_JUDGE = 40;
/** A frame whose cost is mostly fixed is allowed this much more than that cost, to spend on pixels. */
const ROOM_FOR_PIXELS = 1.2;

/** Decides when frames are allowed to take longer: at the floor of the resolution, or when lowering that buys nothing. */
export class Slowdown {
  /** The first of a run of slow frames, each of which has lowered the resolution. */
  #first: SlowFrame | undefined;
  #granted: { readonly frame: SlowFrame; readonly allowed: number; readonly lasts: number } | undefined;

  /** Milliseconds that a frame may take whatever the target rate; 0 without a slowdown. */
  allowedAt(now: number): number {
    const granted = this.#granted;
    return granted && now < granted.frame.at + granted.lasts ? granted.allowed : 0;
  }

  noteTimelyFrame(): void {
    this.#first = undefined;
  }

  /** If it begins a slowdown, it gives a frame that fits into that. */
  noteSlowFrame(frame: SlowFrame, isAtFloor: boolean): SlowFrame | undefined {
    const window = FRAMES_TO_JUDGE * frame.duration;
    const granted = this.#granted;
    const sinceEnd = granted ? frame.at - granted.frame.at - granted.lasts : Infinity;
    if (granted && sinceEnd >= 0 && sinceEnd < window)
      return this.#grant({ ...granted.frame, at: frame.at }, granted.allowed, Math.min(2 * granted.lasts, LASTS.most));

    const first = this.#first && frame.at < this.#first.at + window ? this.#first : frame;
    this.#first = first;
    const buysNothing = frame.pixels < first.pixels / 2 && frame.duration > 0.85 * first.duration;
    if (buysNothing) return this.#grant({ ...first, at: frame.at }, ROOM_FOR_PIXELS * frame.duration, LASTS.least);
    return isAtFloor ? this.#grant(frame, frame.duration, LASTS.least) : undefined;
  }

  #grant(frame: SlowFrame, allowed: number, lasts: number): SlowFrame {
    this.#first = undefined;
    this.#granted = { frame, allowed, lasts };
    return frame;
  }
}

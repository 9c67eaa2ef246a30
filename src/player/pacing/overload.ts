/** Milliseconds after which a late frame counts as an isolated spike, if the frames have not fallen behind. */
const MAX_WINDOW = 1000;
/** A gap of this many periods may be the first frame of a far more expensive shot. */
const SEVERE_GAP = 2.5;

/** The mean duration of a frame, in milliseconds, and the number of frames that were averaged. */
export interface Overload {
  readonly duration: number;
  readonly frames: number;
}

/**
 * Distinguishes a sustained overload from a spike, by the gaps between completed frames. A late frame opens a measuring
 * window, which covers only the frames after it. The display's refresh rounds each gap, but the mean gap is a frame's
 * true duration.
 */
export class OverloadDetector {
  #window: { elapsed: number; frames: number; lateFrames: number; readonly isSevere: boolean } | undefined;

  /** Whether the last frame was so late that no more frames should be queued until the next has been measured. */
  get isSevere(): boolean {
    return this.#window?.isSevere === true && this.#window.frames === 0;
  }

  /** Whether a late frame has opened a measuring window that is still open. */
  get isMeasuring(): boolean {
    return this.#window !== undefined;
  }

  /** Whether frames keep missing their refresh, though they catch up again. */
  get isUneven(): boolean {
    return (this.#window?.lateFrames ?? 0) > 1;
  }

  reset(): void {
    this.#window = undefined;
  }

  /**
   * Call with each gap between completed frames. Returns an overload once the frames have fallen behind the period by
   * more than `slack`. All arguments are in milliseconds.
   */
  noteGap(gap: number, period: number, slack: number): Overload | undefined {
    const current = this.#window;
    const isLate = gap > 1.2 * period;
    const isSevereGap = gap > SEVERE_GAP * period;
    if (current && (current.isSevere || !isSevereGap)) {
      current.elapsed += gap;
      current.frames++;
      if (isLate) current.lateFrames++;
      const lag = current.elapsed - current.frames * period;
      if (lag > slack || current.elapsed > MAX_WINDOW) this.reset();
      if (lag > slack) return { duration: current.elapsed / current.frames, frames: current.frames };
    } else if (isLate) this.#window = { elapsed: 0, frames: 0, lateFrames: 1, isSevere: isSevereGap };
    return undefined;
  }
}

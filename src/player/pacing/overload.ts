/** Milliseconds after which a late frame that no other has followed counts as a hiccup. */
const LONGEST_WATCH = 1000;
/** In periods. A frame as late as this may be the first of a far dearer shot. */
const ALARMING_GAP = 2.5;

/** The mean time of a frame, in milliseconds, over so many frames. */
export interface Overload {
  readonly duration: number;
  readonly frames: number;
}

/**
 * Tells a lasting overload from a hiccup, by the times between completed frames. A late frame starts a watch, and only the
 * frames after it are judged. The display's refresh rounds each gap, but their mean is what a frame really takes.
 */
export class OverloadDetector {
  #watch: { elapsed: number; frames: number; lateFrames: number; readonly isAlarmed: boolean } | undefined;

  /** Whether the last frame was so late that no more should be queued until the next has been judged. */
  get isAlarmed(): boolean {
    return this.#watch?.isAlarmed === true && this.#watch.frames === 0;
  }

  /** Whether a frame has been late, and it is not yet known why. */
  get isWatching(): boolean {
    return this.#watch !== undefined;
  }

  /** Whether frames keep missing their refresh, though they catch up again. */
  get isUneven(): boolean {
    return (this.#watch?.lateFrames ?? 0) > 1;
  }

  reset(): void {
    this.#watch = undefined;
  }

  /** Gives an overload once frames have fallen behind the period by more than `slack`. All in milliseconds. */
  noteGap(gap: number, period: number, slack: number): Overload | undefined {
    const watch = this.#watch;
    const isLate = gap > 1.2 * period;
    const isAlarming = gap > ALARMING_GAP * period;
    if (watch && (watch.isAlarmed || !isAlarming)) {
      watch.elapsed += gap;
      watch.frames++;
      if (isLate) watch.lateFrames++;
      const lag = watch.elapsed - watch.frames * period;
      if (lag > slack || watch.elapsed > LONGEST_WATCH) this.reset();
      if (lag > slack) return { duration: watch.elapsed / watch.frames, frames: watch.frames };
    } else if (isLate) this.#watch = { elapsed: 0, frames: 0, lateFrames: 1, isAlarmed: isAlarming };
    return undefined;
  }
}

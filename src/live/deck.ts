import { clamp, modulo } from "../math/scalar.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** A deck that is off the beat runs up to this much faster or slower until it is on it, so it never jumps. */
const MAX_CORRECTION = 0.25;
/** The share of the miss that it makes up in a beat. */
const CORRECTION_PER_BEAT = 1.5;

/** A playhead that goes round a timeline. */
export class Deck {
  pad: number | undefined;
  /** A launch that waits for its beat. */
  queuedPad: number | undefined;
  speed = 1;
  isReversed = false;
  isHeld = false;
  /** Seconds. It runs on past either end, so that it is continuous. */
  playhead = 0;
  /** Its seconds in one of the clock's, as it last moved. */
  rate = 0;
  /** Counts the jumps of the playhead. */
  seekCount = 0;

  seek(time: number): void {
    this.playhead = time;
    this.seekCount++;
  }

  /** `beat` is the room's, after these seconds. */
  advance({ bpm: clipBpm, beatOffset, duration }: Timeline, seconds: number, bpm: number, beat: number): void {
    const nominalRate = this.isHeld ? 0 : this.speed * (this.isReversed ? -1 : 1) * (clipBpm ? bpm / clipBpm : 1);
    let correction = 0;
    // At other speeds its beats are not meant to fall on the room's.
    if (clipBpm && nominalRate > 0 && Number.isInteger(Math.log2(this.speed))) {
      const clipBeat =
        ((modulo(this.playhead + nominalRate * seconds, duration) - beatOffset) * clipBpm) / 60 / this.speed;
      const step = Math.min(1 / this.speed, 1);
      const phaseError = modulo(beat - clipBeat + step / 2, step) - step / 2;
      // A long gap between frames must not overshoot.
      correction = clamp(
        phaseError * Math.min(CORRECTION_PER_BEAT, 60 / (bpm * seconds)),
        -MAX_CORRECTION,
        MAX_CORRECTION,
      );
    }
    this.rate = nominalRate * (1 + correction);
    this.playhead += this.rate * seconds;
  }
}

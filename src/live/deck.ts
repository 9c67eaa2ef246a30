import { clamp, modulo } from "../math/scalar.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** A deck that is off the beat runs up to this much faster or slower until it is on it, so it never jumps. */
const MOST_PULL = 0.25;
/** The share of the miss that it makes up in a beat. */
const PULL_PER_BEAT = 1.5;

/** A playhead that goes round a timeline. */
export class Deck {
  pad: number | undefined;
  /** A launch that waits for its beat. */
  waiting: number | undefined;
  speed = 1;
  isReversed = false;
  isHeld = false;
  /** Seconds. It runs on past either end, so that it is continuous. */
  playhead = 0;
  /** Its seconds in one of the clock's, as it last moved. */
  rate = 0;
  /** Counts the jumps of the playhead. */
  cuts = 0;

  seek(time: number): void {
    this.playhead = time;
    this.cuts++;
  }

  /** `beat` is the room's, after these seconds. */
  advance({ bpm: own, beatOffset, duration }: Timeline, seconds: number, bpm: number, beat: number): void {
    const plain = this.isHeld ? 0 : this.speed * (this.isReversed ? -1 : 1) * (own ? bpm / own : 1);
    let pull = 0;
    // At other speeds its beats are not meant to fall on the room's.
    if (own && plain > 0 && Number.isInteger(Math.log2(this.speed))) {
      const ownBeat = ((modulo(this.playhead + plain * seconds, duration) - beatOffset) * own) / 60 / this.speed;
      const step = Math.min(1 / this.speed, 1);
      const miss = modulo(beat - ownBeat + step / 2, step) - step / 2;
      // A long gap between frames must not overshoot.
      pull = clamp(miss * Math.min(PULL_PER_BEAT, 60 / (bpm * seconds)), -MOST_PULL, MOST_PULL);
    }
    this.rate = plain * (1 + pull);
    this.playhead += this.rate * seconds;
  }
}

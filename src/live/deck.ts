import { clamp, modulo } from "../math/scalar.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** A deck that is off the beat runs faster or slower by at most this share until it is in phase, so it never jumps. */
const MAX_CORRECTION = 0.25;
/** The share of the phase error that a deck makes up in one beat. */
const CORRECTION_PER_BEAT = 1.5;

/** A playhead that loops over one pad's timeline. */
export class Deck {
  /** The index of the pad that is playing. */
  pad: number | undefined;
  /** The index of a pad whose launch is waiting for its beat or bar. */
  queuedPad: number | undefined;
  speed = 1;
  isReversed = false;
  /** Whether the playhead is paused, as the desk's Hold button does. */
  isHeld = false;
  /** Seconds. The playhead is not wrapped at the timeline's ends, so that it is continuous. */
  playhead = 0;
  /** Timeline seconds per real second, in the last advance. */
  rate = 0;
  /** Counts the jumps of the playhead. */
  seekCount = 0;

  seek(time: number): void {
    this.playhead = time;
    this.seekCount++;
  }

  /**
   * Moves the playhead on by some real seconds. `bpm` is the metronome's, and `beat` is the metronome's beat afterward.
   */
  advance({ bpm: timelineBpm, beatOffset, duration }: Timeline, seconds: number, bpm: number, beat: number): void {
    const nominalRate = this.isHeld
      ? 0
      : this.speed * (this.isReversed ? -1 : 1) * (timelineBpm ? bpm / timelineBpm : 1);
    let correction = 0;
    // Only at a speed that is a power of two are the timeline's beats meant to fall on the metronome's.
    if (timelineBpm && nominalRate > 0 && Number.isInteger(Math.log2(this.speed))) {
      const timelineTime = modulo(this.playhead + nominalRate * seconds, duration);
      const timelineBeat = ((timelineTime - beatOffset) * timelineBpm) / 60 / this.speed;
      const step = Math.min(1 / this.speed, 1);
      const phaseError = modulo(beat - timelineBeat + step / 2, step) - step / 2;
      // The gain is limited so that a long gap between frames does not overshoot.
      const gain = Math.min(CORRECTION_PER_BEAT, 60 / (bpm * seconds));
      correction = clamp(phaseError * gain, -MAX_CORRECTION, MAX_CORRECTION);
    }
    this.rate = nominalRate * (1 + correction);
    this.playhead += this.rate * seconds;
  }
}

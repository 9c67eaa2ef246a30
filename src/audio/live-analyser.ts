import {
  APART,
  DEFAULT_ENVELOPE,
  follower,
  MEMORY,
  onsetAt,
  QUIETEST_BAND,
  SIGNALS,
  type Signal,
  WEAKEST_HIT,
} from "./analysis.ts";
import { ANALYSIS_RATE, type FrequencyBand, HOP, powerMeter, windowOf } from "./bands.ts";
import type { Sound } from "./sound.ts";
import { findTempo, type TempoEstimate } from "./tempo.ts";

/** Seconds in which the gain recovers from something loud by a factor of e. */
const GAIN_SECONDS = 12;
/** −50 dB. A quiet room is not raised to fill the range. */
const QUIETEST_FULL = 0.003;
/** Values that the tempo is taken from. */
const KEPT = 10 * ANALYSIS_RATE;
/** Values by which a hit is heard late. */
const HIT_DELAY = 2;

const DECAY = Math.exp(-1 / (GAIN_SECONDS * ANALYSIS_RATE));

function push(values: Float32Array, value: number): Float32Array {
  values.copyWithin(0, 1)[values.length - 1] = value;
  return values;
}

/** One band's loudness, as a share of the loudest that it has lately been. */
class Meter {
  readonly recent = new Float32Array(MEMORY + 2);
  full = QUIETEST_FULL;
  readonly #channels;
  readonly #powers: Float32Array;

  constructor(band: FrequencyBand) {
    this.#channels = [powerMeter(band), powerMeter(band)];
    this.#powers = new Float32Array(windowOf(band));
  }

  process(sound: Sound, first: number, leastFull: number): number {
    const power = sound.reduce((sum, samples, channel) => sum + (this.#channels[channel]?.(samples, first) ?? 0), 0);
    const powers = push(this.#powers, power / sound.length);
    const loudness = Math.sqrt(powers.reduce((a, b) => a + b) / powers.length);
    this.full = Math.max(this.full * DECAY, loudness, leastFull);
    push(this.recent, loudness / this.full);
    return loudness / this.full;
  }
}

/**
 * The analysis of a soundtrack, for sound that is still to come. It cannot know the loudest moment beforehand, so it has an
 * automatic gain.
 */
export class LiveAnalyser {
  /** Each signal, and its total. */
  readonly signals: Record<string, number> = {};
  readonly #meters = {
    bass: new Meter("bass"),
    mid: new Meter("mid"),
    treble: new Meter("treble"),
    level: new Meter("level"),
  };
  readonly #followers = SIGNALS.map((name) =>
    follower(name === "hit" ? { ...DEFAULT_ENVELOPE, attack: 0 } : DEFAULT_ENVELOPE),
  );
  readonly #hits = new Float32Array(KEPT);
  readonly #basses = new Float32Array(KEPT);
  #fullOnset = WEAKEST_HIT;
  #lastOnset = 0;
  #sinceHit = APART;

  /** The root mean square that counts as full just now. */
  get fullScale(): number {
    return this.#meters.level.full;
  }

  /** Whole hops. */
  process(sound: Sound): void {
    for (let first = 0; first + HOP <= (sound[0]?.length ?? 0); first += HOP) {
      const level = this.#meters.level.process(sound, first, QUIETEST_FULL);
      const band = (name: FrequencyBand): number =>
        this.#meters[name].process(sound, first, Math.max(QUIETEST_BAND * this.fullScale, QUIETEST_FULL));
      const raw: Record<Signal, number> = {
        level,
        bass: band("bass"),
        mid: band("mid"),
        treble: band("treble"),
        hit: this.#hit(),
      };
      push(this.#hits, raw.hit);
      push(this.#basses, raw.bass);
      for (const [index, name] of SIGNALS.entries()) {
        const value = this.#followers[index]?.(raw[name]) ?? 0;
        this.signals[name] = value;
        this.signals[`${name}Total`] = (this.signals[`${name}Total`] ?? 0) + value / ANALYSIS_RATE;
      }
    }
  }

  /** Of the last ten seconds. Its offset is from the newest sample, and so negative. */
  tempo(): TempoEstimate | undefined {
    const found = findTempo(this.#hits, this.#basses);
    return found && { ...found, beatOffset: found.beatOffset - (KEPT + HIT_DELAY) / ANALYSIS_RATE };
  }

  /** The strength of an onset that has just peaked, or else 0. */
  #hit(): number {
    const { bass, mid, treble } = this.#meters;
    const peak = this.#lastOnset;
    const onset = onsetAt([bass.recent, mid.recent, treble.recent], MEMORY);
    this.#lastOnset = onset;
    this.#fullOnset = Math.max(this.#fullOnset * DECAY, 0.8 * onset, WEAKEST_HIT);
    const isHit = ++this.#sinceHit > APART && onset < peak && peak / this.#fullOnset > WEAKEST_HIT;
    if (isHit) this.#sinceHit = 0;
    return isHit ? peak / this.#fullOnset : 0;
  }
}

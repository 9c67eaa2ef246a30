import {
  DEFAULT_ENVELOPE,
  envelopeFollower,
  MIN_BAND_SCALE,
  MIN_HIT_SPACING,
  MIN_HIT_STRENGTH,
  ONSET_HISTORY,
  onsetAt,
  SIGNALS,
  type Signal,
} from "./analysis.ts";
import { ANALYSIS_RATE, type FrequencyBand, HOP, powerMeter, windowLength } from "./bands.ts";
import type { Sound } from "./sound.ts";
import { findTempo, type TempoEstimate } from "./tempo.ts";

/** Seconds in which the automatic gain recovers from a loud sound by a factor of e. */
const GAIN_RECOVERY_SECONDS = 12;
/** The lowest full scale, −50 dB, so that a quiet room is not amplified to fill the range. */
const MIN_FULL_SCALE = 0.003;
/** Hops of history from which the tempo is estimated. */
const TEMPO_HISTORY = 10 * ANALYSIS_RATE;
/** Hops by which the detection of a hit lags the sound. */
const HIT_DELAY = 2;

/** The factor on a full scale at each hop. */
const DECAY = Math.exp(-1 / (GAIN_RECOVERY_SECONDS * ANALYSIS_RATE));

/** Shifts a fixed-length history by one place, and appends the value. */
function push(values: Float32Array, value: number): Float32Array {
  values.copyWithin(0, 1)[values.length - 1] = value;
  return values;
}

/** Measures one band's loudness as a fraction of the band's recent peak. */
class BandMeter {
  /** The latest normalised values, oldest first, as `onsetAt` needs them. */
  readonly recent = new Float32Array(ONSET_HISTORY + 2);
  fullScale = MIN_FULL_SCALE;
  readonly #channels;
  readonly #powers: Float32Array;

  constructor(band: FrequencyBand) {
    this.#channels = [powerMeter(band), powerMeter(band)];
    this.#powers = new Float32Array(windowLength(band));
  }

  /** Measures the hop that begins at sample `first`, and returns its normalised loudness. */
  process(sound: Sound, first: number, minScale: number): number {
    const power = sound.reduce((sum, samples, channel) => sum + (this.#channels[channel]?.(samples, first) ?? 0), 0);
    const powers = push(this.#powers, power / sound.length);
    const loudness = Math.sqrt(powers.reduce((a, b) => a + b) / powers.length);
    this.fullScale = Math.max(this.fullScale * DECAY, loudness, minScale);
    push(this.recent, loudness / this.fullScale);
    return loudness / this.fullScale;
  }
}

/**
 * Computes the signals of `analyse` from live input. The loudest moment is not known beforehand, so an automatic gain
 * normalises the signals.
 */
export class LiveAnalyser {
  /** The current value of each signal, and of its running total, by variable name. */
  readonly signals: Record<string, number> = {};
  readonly #meters = {
    bass: new BandMeter("bass"),
    mid: new BandMeter("mid"),
    treble: new BandMeter("treble"),
    level: new BandMeter("level"),
  };
  readonly #followers = SIGNALS.map((name) =>
    envelopeFollower(name === "hit" ? { ...DEFAULT_ENVELOPE, attack: 0 } : DEFAULT_ENVELOPE),
  );
  readonly #hitHistory = new Float32Array(TEMPO_HISTORY);
  readonly #bassHistory = new Float32Array(TEMPO_HISTORY);
  #onsetScale = MIN_HIT_STRENGTH;
  #lastOnset = 0;
  #hopsSinceHit = MIN_HIT_SPACING;

  /** The root mean square that is currently normalised to 1. */
  get fullScale(): number {
    return this.#meters.level.fullScale;
  }

  /** Analyses the next block of input, whose length must be a multiple of HOP. */
  process(sound: Sound): void {
    for (let first = 0; first + HOP <= (sound[0]?.length ?? 0); first += HOP) {
      const level = this.#meters.level.process(sound, first, MIN_FULL_SCALE);
      const band = (name: FrequencyBand): number =>
        this.#meters[name].process(sound, first, Math.max(MIN_BAND_SCALE * this.fullScale, MIN_FULL_SCALE));
      const raw: Record<Signal, number> = {
        level,
        bass: band("bass"),
        mid: band("mid"),
        treble: band("treble"),
        hit: this.#detectHit(),
      };
      push(this.#hitHistory, raw.hit);
      push(this.#bassHistory, raw.bass);
      for (const [index, name] of SIGNALS.entries()) {
        const value = this.#followers[index]?.(raw[name]) ?? 0;
        this.signals[name] = value;
        this.signals[`${name}Total`] = (this.signals[`${name}Total`] ?? 0) + value / ANALYSIS_RATE;
      }
    }
  }

  /** The tempo of the last ten seconds. `beatOffset` is relative to the newest sample, and so is negative. */
  tempo(): TempoEstimate | undefined {
    const estimate = findTempo(this.#hitHistory, this.#bassHistory);
    return estimate && { ...estimate, beatOffset: estimate.beatOffset - (TEMPO_HISTORY + HIT_DELAY) / ANALYSIS_RATE };
  }

  /** The strength of an onset that has just peaked, or else 0. */
  #detectHit(): number {
    const { bass, mid, treble } = this.#meters;
    const peak = this.#lastOnset;
    const onset = onsetAt([bass.recent, mid.recent, treble.recent], ONSET_HISTORY);
    this.#lastOnset = onset;
    this.#onsetScale = Math.max(this.#onsetScale * DECAY, 0.8 * onset, MIN_HIT_STRENGTH);
    const isHit = ++this.#hopsSinceHit > MIN_HIT_SPACING && onset < peak && peak / this.#onsetScale > MIN_HIT_STRENGTH;
    if (isHit) this.#hopsSinceHit = 0;
    return isHit ? peak / this.#onsetScale : 0;
  }
}

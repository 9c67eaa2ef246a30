// Offline analysis of a soundtrack into the signals that drivers read. A "hop" is one step at ANALYSIS_RATE.
import { ANALYSIS_RATE, type FrequencyBand, loudness } from "./bands.ts";
import type { Sound } from "./sound.ts";
import { findTempo, type TempoEstimate } from "./tempo.ts";

/** An envelope follower's time constants: the seconds in which a signal covers 63% of a rise, and of a fall. */
export interface Envelope {
  readonly attack: number;
  readonly release: number;
}

export const DEFAULT_ENVELOPE: Envelope = { attack: 0.01, release: 0.15 };

export const SIGNALS = ["bass", "mid", "treble", "level", "hit"] as const;
export type Signal = (typeof SIGNALS)[number];

/** Everything that a timeline needs from its soundtrack. Plain JSON. */
export interface Analysis {
  /** Each signal's values, from 0 to 1, sampled at ANALYSIS_RATE. */
  readonly signals: Readonly<Record<Signal, readonly number[]>>;
  readonly tempo: TempoEstimate | undefined;
}

export const SILENT_ANALYSIS: Analysis = {
  signals: { bass: [], mid: [], treble: [], level: [], hit: [] },
  tempo: undefined,
};

/**
 * A band's full scale is at least this fraction of the whole sound's, so that noise or leakage is not amplified to fill
 * the band's range.
 */
export const MIN_BAND_SCALE = 0.1;
/** The lowest full scale, which keeps silence from dividing by 0. */
const MIN_FULL_SCALE = 1e-4;
/** Hops of history. An onset is a rise above the loudest of these hops. */
export const ONSET_HISTORY = 8;
/** A hit is the strongest onset within this many hops on either side. */
export const MIN_HIT_SPACING = 10;
/** An onset weaker than this fraction of full scale is not a hit. */
export const MIN_HIT_STRENGTH = 0.2;

/** The value that is normalised to 1: about the 99th percentile, so that one spike does not flatten the rest. */
function fullScale(values: Float32Array): number {
  const sorted = values.toSorted();
  return Math.max(sorted[Math.floor(0.99 * sorted.length)] ?? 0, 0.5 * (sorted.at(-1) ?? 0), MIN_FULL_SCALE);
}

/** The largest of the values from `from` up to but not including `to`, and at least 0. */
function largestIn(values: Float32Array, from: number, to: number): number {
  let largest = 0;
  for (let at = Math.max(from, 0); at < Math.min(to, values.length); at++) largest = Math.max(largest, values[at] ?? 0);
  return largest;
}

/** The onset strength at a hop: how far the bands rise above their recent maxima. Reads one hop ahead. */
export function onsetAt(bands: readonly Float32Array[], at: number): number {
  let sum = 0;
  for (const band of bands) sum += Math.max((band[at + 1] ?? 0) - largestIn(band, at - ONSET_HISTORY, at - 1), 0);
  return sum;
}

/**
 * Picks the peaks of the onset strength and normalises them. Every other hop is 0. Of equal values, the first is the
 * peak.
 */
function pickHits(onsets: Float32Array): Float32Array {
  const isPeak = (value: number, at: number): boolean =>
    value > largestIn(onsets, at - MIN_HIT_SPACING, at) && value >= largestIn(onsets, at + 1, at + MIN_HIT_SPACING + 1);
  const peaks = onsets.map((value, at) => (isPeak(value, at) ? value : 0));
  const scale = Math.max(fullScale(peaks.filter((value) => value > 0)) * 0.8, MIN_HIT_STRENGTH);
  return peaks.map((value) => (value / scale > MIN_HIT_STRENGTH ? value / scale : 0));
}

/** Makes an envelope follower, which is called once a hop with the raw value and returns the smoothed value. */
export function envelopeFollower({ attack, release }: Envelope): (value: number) => number {
  const coefficientOf = (seconds: number): number => 1 - Math.exp(-1 / (seconds * ANALYSIS_RATE));
  const rising = coefficientOf(attack);
  const falling = coefficientOf(release);
  let smoothed = 0;
  return (value) => {
    const target = Math.min(value, 1);
    smoothed += (target - smoothed) * (target > smoothed ? rising : falling);
    return Math.round(smoothed * 1e4) / 1e4;
  };
}

/** Analyses a whole soundtrack ahead of time, so that no signal depends on playback or on the frame rate. */
export function analyse(sound: Sound, envelope: Envelope, { findsTempo = true } = {}): Analysis {
  const overall = loudness(sound, "level");
  const minScale = MIN_BAND_SCALE * fullScale(overall);
  const normalised = (band: FrequencyBand): Float32Array => {
    const values = band === "level" ? overall : loudness(sound, band);
    const scale = Math.max(fullScale(values), minScale);
    return values.map((value) => value / scale);
  };
  const bass = normalised("bass");
  const mid = normalised("mid");
  const treble = normalised("treble");
  const level = normalised("level");
  const hits = pickHits(overall.map((_, at) => onsetAt([bass, mid, treble], at)));
  const smoothed = (values: Float32Array): number[] => Array.from(values, envelopeFollower(envelope));
  const hit = Array.from(hits, envelopeFollower({ ...envelope, attack: 0 }));
  return {
    signals: { bass: smoothed(bass), mid: smoothed(mid), treble: smoothed(treble), level: smoothed(level), hit },
    tempo: findsTempo ? findTempo(hits, bass) : undefined,
  };
}

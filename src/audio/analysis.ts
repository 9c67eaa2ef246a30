import { ANALYSIS_RATE, type FrequencyBand, loudness } from "./bands.ts";
import type { Sound } from "./sound.ts";
import { findTempo, type TempoEstimate } from "./tempo.ts";

/** Seconds in which a signal covers 63% of a rise, and of a fall. */
export interface Envelope {
  readonly attack: number;
  readonly release: number;
}

export const DEFAULT_ENVELOPE: Envelope = { attack: 0.01, release: 0.15 };

export const SIGNALS = ["bass", "mid", "treble", "level", "hit"] as const;
export type Signal = (typeof SIGNALS)[number];

/** All that a timeline takes from its soundtrack. Plain JSON. */
export interface Analysis {
  /** From 0 to 1, at ANALYSIS_RATE. */
  readonly signals: Readonly<Record<Signal, readonly number[]>>;
  readonly tempo: TempoEstimate | undefined;
}

/** The analysis of a soundtrack with nothing in it. */
export const SILENT_ANALYSIS: Analysis = {
  signals: { bass: [], mid: [], treble: [], level: [], hit: [] },
  tempo: undefined,
};

/** A band this far below the whole is noise or leakage, and is not raised to fill its range. */
export const QUIETEST_BAND = 0.1;
const SILENCE = 1e-4;
/** In values: an onset is a rise over the loudest of these before it, and the strongest within these on either side. */
export const MEMORY = 8;
export const APART = 10;
export const WEAKEST_HIT = 0.2;

/** What counts as full: nearly the loudest, so that one spike does not flatten the rest. */
function fullScale(values: Float32Array): number {
  const sorted = values.toSorted();
  return Math.max(sorted[Math.floor(0.99 * sorted.length)] ?? 0, 0.5 * (sorted.at(-1) ?? 0), SILENCE);
}

/** The largest of the values from `from` up to but not including `to`, and at least 0. */
function largestIn(values: Float32Array, from: number, to: number): number {
  let largest = 0;
  for (let at = Math.max(from, 0); at < Math.min(to, values.length); at++) largest = Math.max(largest, values[at] ?? 0);
  return largest;
}

/** It looks one value ahead. */
export function onsetAt(bands: readonly Float32Array[], at: number): number {
  let sum = 0;
  for (const band of bands) sum += Math.max((band[at + 1] ?? 0) - largestIn(band, at - MEMORY, at - 1), 0);
  return sum;
}

/** 0 but at the peaks of the onset strength. Of equal values, the first is the peak. */
function hitsOf(onsets: Float32Array): Float32Array {
  const isPeak = (value: number, at: number): boolean =>
    value > largestIn(onsets, at - APART, at) && value >= largestIn(onsets, at + 1, at + APART + 1);
  const peaks = onsets.map((value, at) => (isPeak(value, at) ? value : 0));
  const full = Math.max(fullScale(peaks.filter((value) => value > 0)) * 0.8, WEAKEST_HIT);
  return peaks.map((value) => (value / full > WEAKEST_HIT ? value / full : 0));
}

/** Takes a signal one value at a time, and gives it with its attack and release. */
export function follower({ attack, release }: Envelope): (value: number) => number {
  const shareOf = (seconds: number): number => 1 - Math.exp(-1 / (seconds * ANALYSIS_RATE));
  const rising = shareOf(attack);
  const falling = shareOf(release);
  let held = 0;
  return (value) => {
    const target = Math.min(value, 1);
    held += (target - held) * (target > held ? rising : falling);
    return Math.round(held * 1e4) / 1e4;
  };
}

/** Works a whole soundtrack out ahead of time, so that no signal depends on playback or on the frame rate. */
export function analyse(sound: Sound, response: Envelope, { findsTempo = true } = {}): Analysis {
  const whole = loudness(sound, "level");
  const leastFull = QUIETEST_BAND * fullScale(whole);
  const normalised = (band: FrequencyBand): Float32Array => {
    const values = band === "level" ? whole : loudness(sound, band);
    const full = Math.max(fullScale(values), leastFull);
    return values.map((value) => value / full);
  };
  const bass = normalised("bass");
  const mid = normalised("mid");
  const treble = normalised("treble");
  const level = normalised("level");
  const hits = hitsOf(whole.map((_, at) => onsetAt([bass, mid, treble], at)));
  const smoothed = (values: Float32Array): number[] => Array.from(values, follower(response));
  const hit = Array.from(hits, follower({ ...response, attack: 0 }));
  return {
    signals: { bass: smoothed(bass), mid: smoothed(mid), treble: smoothed(treble), level: smoothed(level), hit },
    tempo: findsTempo ? findTempo(hits, bass) : undefined,
  };
}

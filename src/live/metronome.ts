import { clamp } from "../math/scalar.ts";
import { BPM_RANGE } from "../timeline/format/set.ts";

export const BEATS_PER_BAR = 4;
/** The resolution of MIDI clock. */
const TICKS_PER_BEAT = 24;
/** After a gap this long, taps or ticks start a new series. */
const MAX_GAP_SECONDS = 2;
const MAX_TAPS = 8;
const MAX_TICKS = 4 * TICKS_PER_BEAT;

/** Fits a least-squares line to evenly spaced events. Returns the period, and the fitted time of the last event. */
function fitPeriod(times: readonly number[]): { period: number; last: number } {
  const middle = (times.length - 1) / 2;
  const mean = times.reduce((a, b) => a + b) / times.length;
  const sumOf = (term: (time: number, offset: number) => number): number =>
    times.reduce((sum, time, index) => sum + term(time, index - middle), 0);
  const period = sumOf((time, offset) => (time - mean) * offset) / sumOf((_, offset) => offset ** 2);
  return { period, last: mean + period * middle };
}

const appendEvent = (times: readonly number[], time: number, limit: number): number[] =>
  time - (times.at(-1) ?? -Infinity) > MAX_GAP_SECONDS ? [time] : [...times, time].slice(-limit);

/** The tempo and the beat of a performance, set by hand or followed from MIDI clock or audio. Times are in seconds. */
export class Metronome {
  source: "manual" | "midi" | "audio" = "manual";
  #bpm: number;
  /** A time, and the beat at that time, from which all other beats are extrapolated. */
  #anchor = { time: 0, beat: 0 };
  #taps: number[] = [];
  #ticks: number[] = [];
  #tickCount = 0;
  /** The product of the user's halvings and doublings, which also applies to a tempo that is followed. */
  #tempoFactor = 1;

  constructor(bpm: number) {
    this.#bpm = bpm;
  }

  get bpm(): number {
    return this.#bpm;
  }

  beatAt(time: number): number {
    return this.#anchor.beat + ((time - this.#anchor.time) * this.#bpm) / 60;
  }

  setBpm(bpm: number, now: number): void {
    this.#anchor = { time: now, beat: this.beatAt(now) };
    this.#bpm = clamp(bpm, ...BPM_RANGE);
  }

  scale(factor: number, now: number): void {
    if (this.source !== "manual") this.#tempoFactor *= factor;
    this.setBpm(this.#bpm * factor, now);
  }

  follow(source: Metronome["source"]): void {
    this.source = source;
    this.#tempoFactor = 1;
  }

  nudge(beats: number): void {
    this.#anchor = { ...this.#anchor, beat: this.#anchor.beat + beats };
  }

  /** Makes `now` the first beat of a bar. */
  resync(now: number): void {
    this.#anchor = { time: now, beat: BEATS_PER_BAR * Math.round(this.beatAt(now) / BEATS_PER_BAR) };
    this.#tickCount = Math.round((this.#anchor.beat * TICKS_PER_BEAT) / this.#tempoFactor);
  }

  tap(now: number): void {
    this.follow("manual");
    this.#taps = appendEvent(this.#taps, now, MAX_TAPS);
    const { period, last } = fitPeriod(this.#taps);
    if (period > 0) this.setBpm(60 / period, now);
    this.#alignBeat(last || now, 1);
  }

  /** Call at each tick of MIDI clock. */
  tick(now: number): void {
    this.#ticks = appendEvent(this.#ticks, now, MAX_TICKS);
    const { period, last } = fitPeriod(this.#ticks);
    const beat = (this.#tickCount++ / TICKS_PER_BEAT) * this.#tempoFactor;
    if (this.source !== "midi" || this.#ticks.length < TICKS_PER_BEAT / 2 || !(period > 0)) return;
    this.setBpm((60 * this.#tempoFactor) / (period * TICKS_PER_BEAT), now);
    this.#anchor = { time: last, beat };
  }

  /** Call at MIDI's Start and Song Position messages, with the beat of the next tick. */
  locate(beats: number): void {
    this.#tickCount = Math.round(beats * TICKS_PER_BEAT);
  }

  /** Follows a tempo that was detected in the audio input. `beatTime` is the time of any one of its beats. */
  followAudio(bpm: number, beatTime: number, now: number): void {
    if (this.source !== "audio") return;
    this.setBpm(bpm * this.#tempoFactor, now);
    const period = 60 / bpm;
    this.#alignBeat(beatTime + Math.round((now - beatTime) / period) * period, Math.min(this.#tempoFactor, 1));
  }

  /** Shifts the phase so that the nearest multiple of `step` beats falls on `time`. */
  #alignBeat(time: number, step: number): void {
    this.#anchor = { time, beat: step * Math.round(this.beatAt(time) / step) };
  }
}

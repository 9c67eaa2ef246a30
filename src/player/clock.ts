import { clamp, modulo } from "../math/scalar.ts";

/** A stretch of playing. */
export interface Run {
  readonly position: number;
  readonly duration: number;
  readonly looping: boolean;
}

/** What a clock keeps time by, in seconds. */
export interface Pacer {
  now(): number;
  /** The moment at which the run gets under way. */
  begin(run: Run): number;
  end(): void;
}

export function silentPacer(now = (): number => performance.now() / 1000): Pacer {
  return { now, begin: now, end: () => undefined };
}

/** The playhead. It follows real time, not frames, so a slow machine or a hidden tab never makes a show late. */
export class Clock {
  #duration = 1;
  #looping = false;
  #position = 0;
  /** When the playhead was at #position; undefined while paused. */
  #since: number | undefined;
  #pacer: Pacer;

  constructor(now?: () => number) {
    this.#pacer = silentPacer(now);
  }

  get time(): number {
    if (this.#since === undefined) return this.#position;
    const time = this.#position + Math.max(this.#pacer.now() - this.#since, 0);
    return this.#looping ? modulo(time, this.#duration) : Math.min(time, this.#duration);
  }

  get playing(): boolean {
    return this.#since !== undefined && (this.#looping || this.time < this.#duration);
  }

  get looping(): boolean {
    return this.#looping;
  }

  setSpan(duration: number, looping: boolean): void {
    const { time, playing } = this;
    this.#duration = duration;
    this.#looping = looping;
    this.#restartAt(Math.min(time, duration), playing);
  }

  setPacer(pacer: Pacer): void {
    const { time, playing } = this;
    this.#pacer.end();
    this.#pacer = pacer;
    this.#restartAt(time, playing);
  }

  /** From the start, if it had reached the end. */
  play(): void {
    const { time } = this;
    this.#restartAt(time < this.#duration ? time : 0, true);
  }

  pause(): void {
    this.#restartAt(this.time, false);
  }

  seek(time: number): void {
    this.#restartAt(clamp(time, 0, this.#duration), this.playing);
  }

  #restartAt(position: number, playing: boolean): void {
    this.#position = position;
    if (!playing) this.#pacer.end();
    this.#since = playing
      ? this.#pacer.begin({ position, duration: this.#duration, looping: this.#looping })
      : undefined;
  }
}

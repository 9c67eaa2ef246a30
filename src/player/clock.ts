import { clamp, modulo } from "../math/scalar.ts";

/** The playhead. It follows real time, not frames, so a slow machine or a hidden tab never makes a show late. */
export class Clock {
  #duration = 1;
  #looping = false;
  #position = 0;
  /** When the playhead was at #position; undefined while paused. */
  #since: number | undefined;
  readonly #now: () => number;

  constructor(now = (): number => performance.now() / 1000) {
    this.#now = now;
  }

  get time(): number {
    if (this.#since === undefined) return this.#position;
    const time = this.#position + this.#now() - this.#since;
    return this.#looping ? modulo(time, this.#duration) : Math.min(time, this.#duration);
  }

  get playing(): boolean {
    return this.#since !== undefined && (this.#looping || this.time < this.#duration);
  }

  get looping(): boolean {
    return this.#looping;
  }

  setSpan(duration: number, looping: boolean): void {
    this.#restartAt(Math.min(this.time, duration), this.playing);
    this.#duration = duration;
    this.#looping = looping;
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
    this.#since = playing ? this.#now() : undefined;
  }
}

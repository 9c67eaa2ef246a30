import type { Vector } from "../math/geometry.ts";
import { clamp, modulo } from "../math/scalar.ts";

/** An uninterrupted span of playback. All times are in seconds. */
export interface PlaybackSpan {
  readonly position: number;
  readonly duration: number;
  /** The start and the end of the range that loops, if there is one. */
  readonly loop: Vector | undefined;
}

/** What a clock keeps time by, in seconds: the system's timer, or a soundtrack. */
export interface TimeSource {
  now(): number;
  /** Starts playback, and returns the value of `now()` at which it really begins. */
  start(span: PlaybackSpan): number;
  stop(): void;
}

export function systemTimeSource(now = (): number => performance.now() / 1000): TimeSource {
  return { now, start: now, stop: () => undefined };
}

/** The playhead. It follows real time and not frames, so a slow machine or a hidden tab never makes a show late. */
export class Clock {
  #duration = 1;
  #looping = false;
  #range: Vector | undefined;
  #position = 0;
  /**
   * The time source's time when the playhead was at `#position`. Undefined while paused, and Infinity while waiting.
   */
  #startedAt: number | undefined;
  #timeSource: TimeSource;
  #isWaiting = false;

  constructor(now?: () => number) {
    this.#timeSource = systemTimeSource(now);
  }

  get time(): number {
    if (this.#startedAt === undefined) return this.#position;
    const time = this.#position + Math.max(this.#timeSource.now() - this.#startedAt, 0);
    const loop = this.#loop;
    return loop ? loop[0] + modulo(time - loop[0], loop[1] - loop[0]) : Math.min(time, this.#duration);
  }

  get playing(): boolean {
    return this.#startedAt !== undefined && (this.#loop !== undefined || this.time < this.#duration);
  }

  get looping(): boolean {
    return this.#looping;
  }

  get range(): Vector | undefined {
    return this.#range;
  }

  get #loop(): Vector | undefined {
    const [from = Infinity, to = 0] = this.#range ?? [];
    if (from < this.#duration) return [from, Math.min(to, this.#duration)];
    return this.#looping ? [0, this.#duration] : undefined;
  }

  /** Sets the in and out points between which playback loops, or clears them. */
  setRange(range: Vector | undefined): void {
    const { time, playing } = this;
    this.#range = range;
    this.#restartAt(time, playing);
  }

  setDuration(duration: number, looping: boolean): void {
    // A restart would interrupt the sound.
    if (duration === this.#duration && looping === this.#looping) return;
    const { time, playing } = this;
    this.#duration = duration;
    this.#looping = looping;
    this.#restartAt(Math.min(time, duration), playing);
  }

  /** A waiting clock still counts as playing, but it stays where it is and its time source is silent. */
  setWaiting(isWaiting: boolean): void {
    if (isWaiting === this.#isWaiting) return;
    const { time, playing } = this;
    this.#isWaiting = isWaiting;
    this.#restartAt(time, playing);
  }

  setTimeSource(timeSource: TimeSource): void {
    const { time, playing } = this;
    this.#timeSource.stop();
    this.#timeSource = timeSource;
    this.#restartAt(time, playing);
  }

  /** Plays from the playhead, or from the start if the playhead is at the end. */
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

  #restartAt(requested: number, playing: boolean): void {
    const loop = this.#loop;
    const position = playing && loop && (requested < loop[0] || requested >= loop[1]) ? loop[0] : requested;
    this.#position = position;
    if (playing && !this.#isWaiting)
      this.#startedAt = this.#timeSource.start({ position, duration: this.#duration, loop });
    else {
      this.#timeSource.stop();
      this.#startedAt = playing ? Infinity : undefined;
    }
  }
}

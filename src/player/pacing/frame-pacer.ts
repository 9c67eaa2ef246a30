import { itemAt } from "../../base/lists.ts";

/** The frame rate to aim at. */
export interface RateTarget {
  /** The longest time between frames, in milliseconds, as long as lowering the resolution can sustain that rate. */
  readonly period: number;
  /** Whether every frame lasts the same whole number of the display's refreshes. */
  readonly locksToDisplay: boolean;
}

/**
 * The longest refresh interval that is believed, in milliseconds. Browsers that save power draw 30 frames a second,
 * however little there is to do.
 */
const MAX_REFRESH_INTERVAL = 34;
const TICK_HISTORY = 120;
const TICKS_PER_ESTIMATE = 8;

/** Measures the display's refresh interval, and says at which refreshes a frame is due. Times are in milliseconds. */
export class FramePacer {
  /** The estimated refresh interval of the display. */
  refresh = 1000 / 60;
  /** The shortest period that the user's frame-rate cap allows. */
  shortestPeriod = 0;
  readonly #target: RateTarget;
  readonly #intervals: number[] = [];
  #lastTick: number | undefined;
  #ticks = 0;
  #due = -Infinity;

  constructor(target: RateTarget) {
    this.#target = target;
  }

  /** The period at which resolution is traded for frame rate. */
  get targetPeriod(): number {
    const { period, locksToDisplay } = this.#target;
    const refreshes = Math.max(Math.floor(period / this.refresh), 1);
    // On a slow display an uneven rate is far more visible and gains little, so the rate is always locked there.
    const locks = locksToDisplay || refreshes === 1;
    return Math.max(locks ? refreshes * this.refresh : period, this.shortestPeriod);
  }

  /** The multiples of the refresh interval that are shorter than the target period, shortest first. */
  get fasterPeriods(): number[] {
    const count = Math.ceil(this.targetPeriod / this.refresh - 0.01) - 1;
    const periods = Array.from({ length: count }, (_, index) => (index + 1) * this.refresh);
    return periods.filter((period) => period >= this.shortestPeriod);
  }

  /** The shortest period in which a frame of this duration fits, and no shorter than the target period. */
  periodFor(duration: number): number {
    const period = this.#target.locksToDisplay ? Math.ceil(duration / this.refresh - 0.05) * this.refresh : duration;
    return Math.max(period, this.targetPeriod);
  }

  /** Whether a period is a whole number of refreshes. */
  isLocked(period: number): boolean {
    return Math.abs(period / this.refresh - Math.round(period / this.refresh)) < 0.05;
  }

  /** Call at every animation frame, whether or not a frame is drawn. */
  noteTick(now: number): void {
    const intervals = this.#intervals;
    if (this.#lastTick !== undefined && now > this.#lastTick) intervals.push(now - this.#lastTick);
    this.#lastTick = now;
    if (intervals.length > TICK_HISTORY) intervals.shift();
    const isSettled = intervals.length > TICKS_PER_ESTIMATE;
    if (intervals.length < 3 || (isSettled && ++this.#ticks % TICKS_PER_ESTIMATE > 0)) return;
    // A busy browser skips refreshes, so only the short intervals count. They are averaged, because some browsers round
    // timestamps.
    const sorted = intervals.toSorted((a, b) => a - b);
    const short = itemAt(sorted, Math.floor(sorted.length / 10));
    const single = sorted.filter((interval) => interval > 0.7 * short && interval < 1.4 * short);
    this.refresh = Math.min(single.reduce((sum, each) => sum + each) / single.length, MAX_REFRESH_INTERVAL);
  }

  isDue(now: number): boolean {
    return now >= this.#due - this.refresh / 2;
  }

  /** Call when a frame has been issued. The next frame becomes due a period later. */
  noteFrame(now: number, period: number): void {
    // The frame loop enforces the user's cap by itself.
    if (period <= this.shortestPeriod) this.#due = now;
    else if (this.isLocked(period)) this.#due = now + period;
    // The remainder accumulates, so that the mean period is the requested period.
    else this.#due = Math.max(this.#due, now - this.refresh) + period;
  }
}

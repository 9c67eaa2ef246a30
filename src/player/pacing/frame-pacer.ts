import { itemAt } from "../../base/lists.ts";

/** The frame rate to aim at. */
export interface RateTarget {
  /** The longest time between frames, in milliseconds, for as long as a lower resolution can hold it. */
  readonly period: number;
  /** Whether every frame lasts the same whole number of the display's refreshes. */
  readonly locksToDisplay: boolean;
}

/** Browsers that save power draw 30 frames a second, however little there is to do. */
const SLOWEST_REFRESH = 34;
const TICKS_KEPT = 120;
const TICKS_PER_ESTIMATE = 8;

/** Measures the display's refresh interval, and says at which refreshes a frame is due. Times are in milliseconds. */
export class FramePacer {
  refresh = 1000 / 60;
  /** The shortest period that the user allows. */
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
    // An uneven rate shows far more on a slow display, and gains little there.
    const locks = locksToDisplay || refreshes === 1;
    return Math.max(locks ? refreshes * this.refresh : period, this.shortestPeriod);
  }

  /** The even parts of the display's rate that are faster than the target, fastest first. */
  get fasterPeriods(): number[] {
    const count = Math.ceil(this.targetPeriod / this.refresh - 0.01) - 1;
    const periods = Array.from({ length: count }, (_, index) => (index + 1) * this.refresh);
    return periods.filter((period) => period >= this.shortestPeriod);
  }

  /** The shortest period, from the target's up, in which a frame of this duration fits. */
  periodFor(duration: number): number {
    const period = this.#target.locksToDisplay ? Math.ceil(duration / this.refresh - 0.05) * this.refresh : duration;
    return Math.max(period, this.targetPeriod);
  }

  /** Whether a period is a whole number of refreshes. */
  isLocked(period: number): boolean {
    return Math.abs(period / this.refresh - Math.round(period / this.refresh)) < 0.05;
  }

  /** Call at every animation frame, whether or not it draws. */
  noteTick(now: number): void {
    const intervals = this.#intervals;
    if (this.#lastTick !== undefined && now > this.#lastTick) intervals.push(now - this.#lastTick);
    this.#lastTick = now;
    if (intervals.length > TICKS_KEPT) intervals.shift();
    const isSettled = intervals.length > TICKS_PER_ESTIMATE;
    if (intervals.length < 3 || (isSettled && ++this.#ticks % TICKS_PER_ESTIMATE > 0)) return;
    // A busy browser skips refreshes, so only the short intervals count. Some browsers round them, hence the mean.
    const sorted = intervals.toSorted((a, b) => a - b);
    const short = itemAt(sorted, Math.floor(sorted.length / 10));
    const single = sorted.filter((interval) => interval > 0.7 * short && interval < 1.4 * short);
    this.refresh = Math.min(single.reduce((sum, each) => sum + each) / single.length, SLOWEST_REFRESH);
  }

  isDue(now: number): boolean {
    return now >= this.#due - this.refresh / 2;
  }

  /** A frame has been issued, and the next is wanted a period later. */
  noteFrame(now: number, period: number): void {
    // The frame loop holds the user's cap by itself.
    if (period <= this.shortestPeriod) this.#due = now;
    else if (this.isLocked(period)) this.#due = now + period;
    // The remainder is carried over, so that the mean period is the one that was asked for.
    else this.#due = Math.max(this.#due, now - this.refresh) + period;
  }
}

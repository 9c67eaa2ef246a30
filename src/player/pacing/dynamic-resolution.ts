import { isPowerOfTwo } from "../../gpu/gl/texture-sides.ts";
import { pixelsIn, type Size, sameSize, scaleSize } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { FramePacer, type RateTarget } from "./frame-pacer.ts";
import { type Overload, OverloadDetector } from "./overload.ts";
import { type Cost, ShotCosts } from "./shot-costs.ts";
import { Slowdown, type SlowFrame } from "./slowdown.ts";

export interface ResolutionLimits extends RateTarget {
  /** The floor, in pixels. A frame that is too slow even at this size lowers the frame rate. */
  readonly minPixels: number;
  /** Pixels in the first frame of a shot that has not been measured. */
  readonly initialPixels: number;
  /** The share of a period that timed work may take. The browser's compositor needs the rest. */
  readonly utilisation: number;
}

/** What is about to be drawn. */
export interface Workload {
  /** A name for each shot in the picture, by which its cost is remembered. */
  readonly shots: readonly string[];
  readonly fullSize: Size;
  /** The share of the time that is kept for other work. */
  readonly reserve?: number;
}

/** A frame that has been issued. */
export interface PacedFrame {
  readonly size: Size;
  /** Milliseconds until the next. */
  readonly period: number;
  /** Milliseconds of work that it was sized for. */
  readonly budget: number;
  readonly cost: Cost;
  /** Whether the frame before it was issued with no rest between them, so that their gap tells of the load. */
  readonly follows: boolean;
}

interface Completed {
  readonly frame: PacedFrame;
  readonly at: number;
  readonly gpuTime: number | undefined;
}

/** A fence is seen to pass a frame late, so one more frame is let through than is wanted. */
const FRAMES_IN_FLIGHT = 2;
const LEAST_UTILISATION = 0.2;
/** After an overload, the share of what was just affordable that is asked for. */
const BACK_OFF = 0.92;
/** A resize stalls, so the size stays while the pixels that are affordable are within these factors of its own. */
const HYSTERESIS = { down: 0.95, up: 1.14 };
/** A load that has risen tends to go on rising, so a timed step down takes only this share of the pixels that are affordable. */
const STEP_DOWN = 0.93;
/** Milliseconds without an overload before more is tried. */
const PATIENCE = { least: 150, afterOverload: 2000, most: 16_000 };
/** The factor on the pixels at each probe. It is enough to pass the hysteresis. */
const PROBE_STEP = 1.16;
/** Frames after which a shot's cost counts as settled. */
const SETTLING_FRAMES = 8;
/** Milliseconds in which a settled cost follows a fall. A dive's cost rises and falls with each zoom image, and its size must not. */
const FALLING_TIME = 1200;

/** Half of it counts too, since a symmetric picture is drawn by halves. */
const offPowerOfTwo = (side: number): number => (side > 8 && isPowerOfTwo(Math.ceil(side / 2)) ? side - 2 : side);

/** The size of this shape with about so many pixels, and no larger than it. */
export function sizeWithin(fullSize: Size, pixels: number): Size {
  if (pixels >= pixelsIn(fullSize)) return fullSize;
  const { width, height } = scaleSize(fullSize, Math.sqrt(pixels / pixelsIn(fullSize)));
  return { width: offPowerOfTwo(width), height: offPowerOfTwo(height) };
}

/**
 * Chooses each frame's size and moment. With GPU timer queries, it knows what a frame costs. Without them, the display's
 * refresh hides how much time is spare, so it probes upward and waits twice as long after each probe that fails. It has no
 * clock of its own: all times are given, in milliseconds.
 */
export class DynamicResolution {
  readonly pacer: FramePacer;
  readonly costs = new ShotCosts();
  readonly #limits: ResolutionLimits;
  readonly #overload = new OverloadDetector();
  #workload: Workload | undefined;
  #latest: PacedFrame | undefined;
  #isResting = true;
  #completed: Completed | undefined;
  #framesOfShot = 0;
  #utilisation: number;
  /** When the last probe or overload was, the wait until the next probe, and the pixels that were then just affordable. */
  #probe = { at: 0, patience: PATIENCE.least, ceiling: 0 };
  /** Whether the cost is one that a probe has tried, and no overload has corrected. */
  #mayRevert = false;
  #slowdown = new Slowdown();

  constructor(limits: ResolutionLimits) {
    this.#limits = limits;
    this.#utilisation = limits.utilisation;
    this.pacer = new FramePacer(limits);
  }

  /** Milliseconds of work that a frame may take at the target rate. */
  get frameBudget(): number {
    return this.pacer.targetPeriod * this.#utilisation;
  }

  /** Whether to issue a frame at this animation frame, while so many are still unfinished. */
  mayDraw(now: number, inFlight: number): boolean {
    return this.pacer.isDue(now) && inFlight < (this.#overload.isAlarmed ? 1 : FRAMES_IN_FLIGHT);
  }

  /** Nothing was to be drawn, or other work has held the frames up, so the next gap says nothing about the load. */
  noteRest(): void {
    this.#isResting = true;
  }

  /** Call as a frame is issued. */
  begin(now: number, workload: Workload): PacedFrame {
    const before = this.#workload;
    const latest = this.#latest;
    const isCut = !latest || before?.shots.join() !== workload.shots.join();
    const cost = isCut ? this.#enter(now, workload.shots) : latest.cost;
    const mayKeepSize = latest && before && sameSize(before.fullSize, workload.fullSize);
    const chosen = this.#choose(now, workload, cost, mayKeepSize ? latest : undefined);
    this.pacer.noteFrame(now, chosen.period);
    this.#workload = workload;
    this.#latest = { ...chosen, cost, follows: !this.#isResting };
    this.#isResting = false;
    return this.#latest;
  }

  /** Call for each frame, in order, at the animation frame at which it is first seen to be done. */
  complete(frame: PacedFrame, now: number, gpuTime?: number): void {
    const before = this.#completed;
    const completed = { frame, at: now, gpuTime };
    this.#completed = completed;
    const latest = this.#latest;
    if (frame.cost !== latest?.cost) return;
    if (before?.frame.cost === frame.cost) this.#noteGpuTime(completed, before);
    if (++this.#framesOfShot === SETTLING_FRAMES) frame.cost.atStart = frame.cost.perPixel;

    // A frame from before a change of size or rate is late for a reason that has been dealt with.
    const isStale = pixelsIn(frame.size) > 1.05 * pixelsIn(latest.size) || frame.period < 0.9 * latest.period;
    if (!before || !frame.follows || isStale) {
      this.#overload.reset();
      return;
    }
    const slack = this.pacer.refresh * (this.#limits.locksToDisplay ? 0.5 : 2.5);
    const overload = this.#overload.noteGap(now - before.at, frame.period, slack);
    if (overload) this.#noteOverload(completed, overload);
    else if (this.#mayRevert && this.#overload.isUneven && this.#limits.locksToDisplay) this.#revertProbe(completed);
    else if (now > this.#probe.at + this.#probe.patience && !this.#overload.isWatching) this.#probeUpward(completed);
  }

  #enter(now: number, shots: readonly string[]): Cost {
    const cautious = this.frameBudget / this.#limits.initialPixels;
    const guess = Math.max(cautious, this.#latest?.cost.perPixel ?? 0);
    // A cut is left to settle. After that, a guess is put right quickly.
    const at = now + (this.#latest ? PATIENCE.afterOverload / 2 : 0);
    this.#probe = { at, patience: this.costs.has(shots) ? PATIENCE.afterOverload / 2 : PATIENCE.least, ceiling: 0 };
    this.#mayRevert = false;
    this.#framesOfShot = 0;
    this.#slowdown = new Slowdown();
    this.#overload.reset();
    return this.costs.enter(shots, this.#workload?.shots ?? [], guess);
  }

  #choose(
    now: number,
    { fullSize, reserve = 0 }: Workload,
    cost: Cost,
    latest: PacedFrame | undefined,
  ): Pick<PacedFrame, "size" | "period" | "budget"> {
    const most = pixelsIn(fullSize);
    const allowed = this.#slowdown.allowedAt(now);
    const budgetIn = (period: number): number => Math.max(period * this.#utilisation * (1 - reserve), allowed);
    const fitsWhole = (period: number): boolean => {
      const isInUse = latest !== undefined && latest.period < 1.1 * period;
      return period > allowed && budgetIn(period) >= cost.perPixel * most * (isInUse ? 1 : HYSTERESIS.up);
    };
    const period = this.pacer.fasterPeriods.find(fitsWhole) ?? this.pacer.periodFor(allowed);
    const budget = budgetIn(period);
    const wanted = Math.max(budget / cost.perPixel, this.#limits.minPixels);
    const ratio = latest ? wanted / pixelsIn(latest.size) : 0;
    const keepsSize = latest && ratio > HYSTERESIS.down && ratio < HYSTERESIS.up && wanted < most;
    const stepsDown = ratio > 0 && ratio < 1 && this.#completed?.gpuTime !== undefined;
    const stepped = stepsDown ? Math.max(STEP_DOWN * wanted, this.#limits.minPixels) : wanted;
    return { size: keepsSize ? latest.size : sizeWithin(fullSize, stepped), period, budget };
  }

  #noteGpuTime({ frame, at, gpuTime }: Completed, before: Completed): void {
    if (gpuTime === undefined || before.gpuTime === undefined) return;
    // A small frame from before a slowdown has a far higher cost for each pixel.
    if (before.frame.budget < this.#slowdown.allowedAt(at)) return;
    const { cost } = frame;
    const pixels = pixelsIn(frame.size);
    const own = gpuTime / pixels;
    const previous = before.gpuTime / pixelsIn(before.frame.size);
    // The median of three: one frame alone, which may have met a hiccup, moves nothing.
    const sample = clamp(cost.perPixel, Math.min(own, previous), Math.max(own, previous));
    const isSettled = this.#framesOfShot > 2 * SETTLING_FRAMES;
    const isJump = sample > 1.2 * cost.perPixel || (!isSettled && sample < 0.6 * cost.perPixel);
    const weight = isSettled && sample < cost.perPixel ? Math.min(frame.period / FALLING_TIME, 1) : 0.25;
    cost.perPixel += (sample - cost.perPixel) * (isJump ? 1 : weight);
    const duration = Math.min(gpuTime, before.gpuTime);
    if (duration > 1.1 * frame.budget) this.#slowsDown(frame, at, { duration, error: 0 }, false);
  }

  /** Whether the frame rate gives way, in place of the resolution. */
  #slowsDown(frame: PacedFrame, at: number, timing: Pick<SlowFrame, "duration" | "error">, isLate: boolean): boolean {
    // What is in flight says nothing about a slowdown that has begun since.
    if (frame.budget < this.#slowdown.allowedAt(at)) return true;
    const pixels = pixelsIn(frame.size);
    // Without a lock to the display, the queue of frames lowers the rate by itself.
    const isAtFloor = isLate && this.#limits.locksToDisplay && pixels < 1.1 * this.#limits.minPixels;
    const fitting = this.#slowdown.noteSlowFrame({ at, pixels, ...timing }, isAtFloor);
    if (!fitting) return false;
    this.#utilisation = this.#limits.utilisation;
    this.#framesOfShot = 0;
    frame.cost.perPixel = fitting.duration / fitting.pixels;
    return true;
  }

  #noteOverload({ frame, at, gpuTime }: Completed, { duration, frames }: Overload): void {
    const pixels = pixelsIn(frame.size);
    this.#backOff(at, (pixels * frame.period) / duration);
    // Gaps are whole refreshes, so the mean of a few may be well off.
    const error = (0.7 * this.pacer.refresh) / frames;
    if (this.#slowsDown(frame, at, { duration, error }, true)) return;
    if (gpuTime === undefined) {
      frame.cost.perPixel = (frame.budget * (duration + error)) / (pixels * frame.period * BACK_OFF);
      if (this.#framesOfShot < 4 * SETTLING_FRAMES) frame.cost.atStart = frame.cost.perPixel;
    } else if (gpuTime < 1.1 * frame.budget) {
      // The timer does not account for it, so something else is using the time.
      this.#utilisation = Math.max(this.#utilisation * clamp(frame.period / duration, 0.75, 0.94), LEAST_UTILISATION);
    }
  }

  /** Uneven frames alone never lower the resolution further than that, since some browsers report fences unevenly. */
  #revertProbe({ frame, at }: Completed): void {
    this.#backOff(at, pixelsIn(frame.size));
    frame.cost.perPixel *= PROBE_STEP;
  }

  #backOff(at: number, ceiling: number): void {
    const patience = clamp(2 * this.#probe.patience, PATIENCE.afterOverload, PATIENCE.most);
    this.#probe = { at, patience, ceiling };
    this.#mayRevert = false;
    // What is in flight was issued before this was known.
    this.noteRest();
  }

  #probeUpward({ frame, at, gpuTime }: Completed): void {
    const { patience, ceiling } = this.#probe;
    const { cost } = frame;
    const fullPixels = pixelsIn(this.#workload?.fullSize ?? frame.size);
    // Once the whole picture fits into one refresh twice over, there is nothing left to find out.
    const cheapest = (this.pacer.refresh * this.#utilisation) / (2 * fullPixels);
    if (gpuTime !== undefined)
      this.#utilisation = Math.min(this.#utilisation * Math.sqrt(PROBE_STEP), this.#limits.utilisation);
    else if (cost.perPixel > cheapest) cost.perPixel /= PROBE_STEP;
    this.#mayRevert = gpuTime === undefined;
    // Only a size that has held where it once failed shows that the load has fallen.
    const isPastCeiling = pixelsIn(frame.size) > 1.05 * ceiling || pixelsIn(frame.size) === fullPixels;
    this.#probe = { at, patience: isPastCeiling ? Math.max(patience / 4, PATIENCE.least) : patience, ceiling };
  }
}

import { pixelsIn, type Size, sameSize, scaleSize } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { isPowerOfTwo } from "../../shader/texture-sides.ts";
import { FramePacer, type RateTarget } from "./frame-pacer.ts";
import { type Overload, OverloadDetector } from "./overload.ts";
import { type ShotCost, ShotCosts } from "./shot-costs.ts";
import { Slowdown, type SlowFrame } from "./slowdown.ts";

export interface ResolutionLimits extends RateTarget {
  /** The lowest resolution, in pixels. A frame that is too slow even at this size lowers the frame rate. */
  readonly minPixels: number;
  /** Pixels in the first frame of a shot that has not been measured. */
  readonly initialPixels: number;
  /** The share of a period that timed work may take. The browser's compositor needs the rest. */
  readonly utilisation: number;
}

/** The content of the frame that is about to be drawn. */
export interface Workload {
  /** A key for each shot in the picture, under which the shot's cost is remembered. */
  readonly shots: readonly string[];
  readonly fullSize: Size;
  /** The share of the time that is reserved for background work. */
  readonly reserve?: number;
}

/** A frame that has been issued. */
export interface PacedFrame {
  readonly size: Size;
  /** Milliseconds until the next frame. */
  readonly period: number;
  /** Milliseconds of work that the frame was sized for. */
  readonly budget: number;
  readonly cost: ShotCost;
  /**
   * Whether this frame directly follows the previous frame, with no pause, so that the gap between them measures the
   * load.
   */
  readonly follows: boolean;
}

interface CompletedFrame {
  readonly frame: PacedFrame;
  readonly at: number;
  readonly gpuTime: number | undefined;
}

/** A fence is seen to pass a frame late, so one more frame is allowed in flight than is really wanted. */
const FRAMES_IN_FLIGHT = 2;
const MIN_UTILISATION = 0.2;
/** After an overload, the resolution drops to this share of the pixels that were just affordable. */
const BACK_OFF = 0.92;
/**
 * A resize stalls the GPU, so the size is kept while the affordable pixels are within these factors of the current
 * pixels.
 */
const HYSTERESIS = { down: 0.95, up: 1.14 };
/**
 * A load that has risen tends to go on rising, so with timer queries a step down takes only this share of the
 * affordable pixels.
 */
const STEP_DOWN = 0.93;
/** Milliseconds without an overload before a probe, which is a trial of a higher resolution. */
const PROBE_DELAY = { min: 150, afterOverload: 2000, max: 16_000 };
/** The factor by which each probe raises the pixels. The step is large enough to pass the hysteresis. */
const PROBE_STEP = 1.16;
/** Frames after which a shot's cost counts as settled. */
const SETTLING_FRAMES = 8;
/**
 * The time constant, in milliseconds, with which a settled cost follows a fall. A dive's cost rises and falls with each
 * zoom image, and the resolution must not.
 */
const COST_DECAY_TIME = 1200;

/**
 * Moves a side away from a power of two, or from twice one, since a symmetric picture is drawn in halves. See
 * gpu/gl/texture-sides.ts.
 */
const avoidPowerOfTwo = (side: number): number => (side > 8 && isPowerOfTwo(Math.ceil(side / 2)) ? side - 2 : side);

/** A size with the aspect ratio of `fullSize` and about `pixels` pixels, and no larger than `fullSize`. */
export function sizeWithin(fullSize: Size, pixels: number): Size {
  if (pixels >= pixelsIn(fullSize)) return fullSize;
  const { width, height } = scaleSize(fullSize, Math.sqrt(pixels / pixelsIn(fullSize)));
  return { width: avoidPowerOfTwo(width), height: avoidPowerOfTwo(height) };
}

/**
 * Chooses each frame's size and when to draw it. With GPU timer queries, the cost of a frame is measured. Without them,
 * the display's refresh hides how much time is spare, so the class probes a higher resolution now and then, and doubles
 * the delay after each probe that fails. The class reads no clock: callers pass all times, in milliseconds.
 */
export class DynamicResolution {
  readonly pacer: FramePacer;
  readonly costs = new ShotCosts();
  readonly #limits: ResolutionLimits;
  readonly #overload = new OverloadDetector();
  #workload: Workload | undefined;
  #latest: PacedFrame | undefined;
  #isPaused = true;
  #completed: CompletedFrame | undefined;
  #framesOfShot = 0;
  #utilisation: number;
  /**
   * The time of the last probe or overload, the delay until the next probe, and the pixels that were just affordable at
   * the last overload.
   */
  #probe = { at: 0, delay: PROBE_DELAY.min, ceiling: 0 };
  /** Whether the current cost estimate comes from a probe that no overload has corrected. */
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

  /** Whether to issue a frame at this animation frame, while `inFlight` frames are still unfinished. */
  mayDraw(now: number, inFlight: number): boolean {
    return this.pacer.isDue(now) && inFlight < (this.#overload.isSevere ? 1 : FRAMES_IN_FLIGHT);
  }

  /**
   * Call when there was nothing to draw, or other work delayed the frames, so that the next gap is not taken as a
   * measure of the load.
   */
  noteRest(): void {
    this.#isPaused = true;
  }

  /** Call when a frame is about to be issued. Chooses the frame's size and period. */
  begin(now: number, workload: Workload): PacedFrame {
    const before = this.#workload;
    const latest = this.#latest;
    const isCut = !latest || before?.shots.join() !== workload.shots.join();
    const cost = isCut ? this.#enterShots(now, workload.shots) : latest.cost;
    const mayKeepSize = latest && before && sameSize(before.fullSize, workload.fullSize);
    const chosen = this.#chooseSizeAndRate(now, workload, cost, mayKeepSize ? latest : undefined);
    this.pacer.noteFrame(now, chosen.period);
    this.#workload = workload;
    this.#latest = { ...chosen, cost, follows: !this.#isPaused };
    this.#isPaused = false;
    return this.#latest;
  }

  /** Call for each frame, in order, at the animation frame at which the frame is first seen to be finished. */
  complete(frame: PacedFrame, now: number, gpuTime?: number): void {
    const before = this.#completed;
    const completed = { frame, at: now, gpuTime };
    this.#completed = completed;
    const latest = this.#latest;
    if (frame.cost !== latest?.cost) return;
    if (before?.frame.cost === frame.cost) this.#noteGpuTime(completed, before);
    if (++this.#framesOfShot === SETTLING_FRAMES) frame.cost.atStart = frame.cost.perPixel;

    // A frame issued before the size or the rate was lowered is late for a reason that has already been dealt with.
    const isStale = pixelsIn(frame.size) > 1.05 * pixelsIn(latest.size) || frame.period < 0.9 * latest.period;
    if (!before || !frame.follows || isStale) {
      this.#overload.reset();
      return;
    }
    const slack = this.pacer.refresh * (this.#limits.locksToDisplay ? 0.5 : 2.5);
    const overload = this.#overload.noteGap(now - before.at, frame.period, slack);
    if (overload) this.#noteOverload(completed, overload);
    else if (this.#mayRevert && this.#overload.isUneven && this.#limits.locksToDisplay) this.#revertProbe(completed);
    else if (now > this.#probe.at + this.#probe.delay && !this.#overload.isMeasuring) this.#probeUpward(completed);
  }

  /** Resets the controller when the shots on screen change, and returns their estimated cost. */
  #enterShots(now: number, shots: readonly string[]): ShotCost {
    const initialCost = this.frameBudget / this.#limits.initialPixels;
    const guess = Math.max(initialCost, this.#latest?.cost.perPixel ?? 0);
    // After a cut, the first probe waits for the load to settle. A shot whose cost is only a guess is then probed
    // quickly.
    const at = now + (this.#latest ? PROBE_DELAY.afterOverload / 2 : 0);
    this.#probe = { at, delay: this.costs.has(shots) ? PROBE_DELAY.afterOverload / 2 : PROBE_DELAY.min, ceiling: 0 };
    this.#mayRevert = false;
    this.#framesOfShot = 0;
    this.#slowdown = new Slowdown();
    this.#overload.reset();
    return this.costs.enter(shots, this.#workload?.shots ?? [], guess);
  }

  #chooseSizeAndRate(
    now: number,
    { fullSize, reserve = 0 }: Workload,
    cost: ShotCost,
    latest: PacedFrame | undefined,
  ): Pick<PacedFrame, "size" | "period" | "budget"> {
    const fullPixels = pixelsIn(fullSize);
    const allowed = this.#slowdown.allowedAt(now);
    const budgetIn = (period: number): number => Math.max(period * this.#utilisation * (1 - reserve), allowed);
    const fitsFullSize = (period: number): boolean => {
      const isInUse = latest !== undefined && latest.period < 1.1 * period;
      return period > allowed && budgetIn(period) >= cost.perPixel * fullPixels * (isInUse ? 1 : HYSTERESIS.up);
    };
    const period = this.pacer.fasterPeriods.find(fitsFullSize) ?? this.pacer.periodFor(allowed);
    const budget = budgetIn(period);
    const affordable = Math.max(budget / cost.perPixel, this.#limits.minPixels);
    const ratio = latest ? affordable / pixelsIn(latest.size) : 0;
    const keepsSize = latest && ratio > HYSTERESIS.down && ratio < HYSTERESIS.up && affordable < fullPixels;
    const stepsDown = ratio > 0 && ratio < 1 && this.#completed?.gpuTime !== undefined;
    const stepped = stepsDown ? Math.max(STEP_DOWN * affordable, this.#limits.minPixels) : affordable;
    return { size: keepsSize ? latest.size : sizeWithin(fullSize, stepped), period, budget };
  }

  /** Updates the cost per pixel from the timer queries of two consecutive frames. */
  #noteGpuTime({ frame, at, gpuTime }: CompletedFrame, before: CompletedFrame): void {
    if (gpuTime === undefined || before.gpuTime === undefined) return;
    // A small frame from before a slowdown has a far higher cost per pixel, and would distort the estimate.
    if (before.frame.budget < this.#slowdown.allowedAt(at)) return;
    const { cost } = frame;
    const pixels = pixelsIn(frame.size);
    const current = gpuTime / pixels;
    const previous = before.gpuTime / pixelsIn(before.frame.size);
    // The median of the estimate and the two measurements, so that a spike in one frame changes nothing.
    const sample = clamp(cost.perPixel, Math.min(current, previous), Math.max(current, previous));
    const isSettled = this.#framesOfShot > 2 * SETTLING_FRAMES;
    const isJump = sample > 1.2 * cost.perPixel || (!isSettled && sample < 0.6 * cost.perPixel);
    const weight = isSettled && sample < cost.perPixel ? Math.min(frame.period / COST_DECAY_TIME, 1) : 0.25;
    cost.perPixel += (sample - cost.perPixel) * (isJump ? 1 : weight);
    const duration = Math.min(gpuTime, before.gpuTime);
    if (duration > 1.1 * frame.budget) this.#trySlowdown(frame, at, { duration, error: 0 }, false);
  }

  /** Reports a slow frame, and returns whether the frame rate is lowered instead of the resolution. */
  #trySlowdown(frame: PacedFrame, at: number, timing: Pick<SlowFrame, "duration" | "error">, isLate: boolean): boolean {
    // A frame issued before the current slowdown began says nothing about that slowdown.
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

  #noteOverload({ frame, at, gpuTime }: CompletedFrame, { duration, frames }: Overload): void {
    const pixels = pixelsIn(frame.size);
    this.#backOff(at, (pixels * frame.period) / duration);
    // Gaps are whole numbers of refreshes, so the mean of a few gaps has a large error.
    const error = (0.7 * this.pacer.refresh) / frames;
    if (this.#trySlowdown(frame, at, { duration, error }, true)) return;
    if (gpuTime === undefined) {
      frame.cost.perPixel = (frame.budget * (duration + error)) / (pixels * frame.period * BACK_OFF);
      if (this.#framesOfShot < 4 * SETTLING_FRAMES) frame.cost.atStart = frame.cost.perPixel;
    } else if (gpuTime < 1.1 * frame.budget) {
      // The measured GPU time does not explain the overload, so something else is using the time.
      this.#utilisation = Math.max(this.#utilisation * clamp(frame.period / duration, 0.75, 0.94), MIN_UTILISATION);
    }
  }

  /**
   * Undoes the last probe. Uneven frames alone never lower the resolution further, since some browsers report fences
   * unevenly.
   */
  #revertProbe({ frame, at }: CompletedFrame): void {
    this.#backOff(at, pixelsIn(frame.size));
    frame.cost.perPixel *= PROBE_STEP;
  }

  /** Doubles the delay before the next probe. `ceiling` is the number of pixels that was just affordable. */
  #backOff(at: number, ceiling: number): void {
    const delay = clamp(2 * this.#probe.delay, PROBE_DELAY.afterOverload, PROBE_DELAY.max);
    this.#probe = { at, delay, ceiling };
    this.#mayRevert = false;
    // The frames in flight were issued before the overload was known, so their gaps are ignored.
    this.noteRest();
  }

  /**
   * Tries a higher resolution: by raising the utilisation if frames are timed, and otherwise by lowering the estimated
   * cost.
   */
  #probeUpward({ frame, at, gpuTime }: CompletedFrame): void {
    const { delay, ceiling } = this.#probe;
    const { cost } = frame;
    const fullPixels = pixelsIn(this.#workload?.fullSize ?? frame.size);
    // Probing stops once the full-size picture is estimated to take half of one refresh.
    const cheapest = (this.pacer.refresh * this.#utilisation) / (2 * fullPixels);
    if (gpuTime !== undefined)
      this.#utilisation = Math.min(this.#utilisation * Math.sqrt(PROBE_STEP), this.#limits.utilisation);
    else if (cost.perPixel > cheapest) cost.perPixel /= PROBE_STEP;
    this.#mayRevert = gpuTime === undefined;
    // The delay shortens only when a size that once failed has been sustained, which shows that the load has fallen.
    const isPastCeiling = pixelsIn(frame.size) > 1.05 * ceiling || pixelsIn(frame.size) === fullPixels;
    this.#probe = { at, delay: isPastCeiling ? Math.max(delay / 4, PROBE_DELAY.min) : delay, ceiling };
  }
}

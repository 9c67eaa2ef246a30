import type { ProgramInfo } from "twgl.js";
import { type DrawBudget, MAX_DRAW_STEPS } from "../../gpu/gl/draw-budget.ts";
import type { Gpu } from "../../gpu/gl/gpu.ts";
import { Fence, type Pause } from "../../gpu/gl/work.ts";
import { GpuQueue } from "../pacing/gpu-queue.ts";
import { StepCost } from "../pacing/step-cost.ts";

/** Resumes some work until it pauses, and returns the reason for the pause. Undefined once the work is done. */
export type ResumeWork = () => Pause | undefined;

/** Work that waits for another thread is resumed after this many milliseconds at the latest. */
const MAX_SLEEP = 50;
/** A slice is full once less than this share of it is left. No draw is sized for less than this share. */
const MIN_SLICE_SHARE = 0.25;

/** A slice while it is being issued. Times are in milliseconds. */
interface OpenSlice {
  readonly duration: number;
  left: number;
  /** Whether each draw is waited for, which times it even without timer queries. */
  readonly isBlocking: boolean;
}

/** A draw that awaits its timer query. `expected` and the duration of its `slice` are in milliseconds. */
interface IssuedDraw {
  readonly cost: StepCost;
  readonly steps: number;
  readonly expected: number;
  readonly slice: number;
}

/**
 * Issues slow work in the time between frames, in slices of a given duration. It times each draw, and keeps a cost for
 * each program, since a masked pass may take a thousandth of another pass's time for the same number of steps.
 */
export class BackgroundSlicer implements DrawBudget {
  /** Whether the last frame came later than it was due. */
  isLate = false;
  readonly #gpu: Gpu;
  readonly #draws: GpuQueue<IssuedDraw>;
  readonly #costs = new WeakMap<ProgramInfo, StepCost>();
  readonly #initialCost: number;
  /** A fence at the end of each slice that may be unfinished. */
  #fences: Fence[] = [];
  #slice: OpenSlice | undefined;
  /** The pause at which the last slice ended, for as long as the work must wait for it. */
  #awaited: Pause | undefined;

  constructor(gpu: Gpu, stepsPerMillisecond: number) {
    this.#gpu = gpu;
    this.#draws = new GpuQueue(gpu);
    this.#initialCost = 1 / stepsPerMillisecond;
  }

  /** The number of slices that the GPU has yet to finish. */
  get unfinished(): number {
    this.#fences = this.#fences.filter((fence) => !fence.passed);
    return this.#fences.length;
  }

  /** Whether the work can go on. Resuming it before the GPU has caught up would only fill the queue with empty slices. */
  get isReady(): boolean {
    return this.#awaited === "poll" ? this.unfinished === 0 : !(this.#awaited instanceof Promise);
  }

  /** Issues a slice of about `duration` milliseconds at most, and returns the time that the GPU is expected to take. */
  run(duration: number, resume: ResumeWork): number {
    for (const { tag, gpuTime } of this.#draws.collect()) {
      // Without timer queries, the draws grow until frames are late.
      const guess = tag.expected * (this.isLate ? 1.3 : 0.95);
      tag.cost.noteDraw(tag.steps, gpuTime ?? guess, tag.slice);
    }
    const slice = { duration, left: duration, isBlocking: false };
    try {
      this.#await(this.#fill(slice, resume));
      return duration - slice.left;
    } finally {
      this.#fences.push(new Fence(this.#gpu));
    }
  }

  /** Issues a slice and waits for the GPU to finish it. This is for precalculation, while no frames are being shown. */
  runAndWait(duration: number, resume: ResumeWork): Pause | undefined {
    const pause = this.#fill({ duration, left: duration, isBlocking: true }, resume);
    this.#gpu.finish();
    return pause;
  }

  stepsFor(program: ProgramInfo): number {
    const slice = this.#slice;
    if (!slice) return MAX_DRAW_STEPS;
    const time = Math.max(slice.left, MIN_SLICE_SHARE * slice.duration);
    return Math.min(time / this.#costOf(program).milliseconds, MAX_DRAW_STEPS);
  }

  issue(program: ProgramInfo, steps: number, draw: () => void): void {
    const slice = this.#slice;
    if (!slice) {
      // Outside a slice, the draw belongs to a frame, and is timed with that frame.
      draw();
      return;
    }
    const cost = this.#costOf(program);
    const expected = steps * cost.milliseconds;
    slice.left -= expected;
    if (slice.isBlocking) cost.noteDraw(steps, this.#gpu.time(draw), slice.duration);
    else this.#draws.issue({ cost, steps, expected, slice: slice.duration }, draw);
  }

  #costOf(program: ProgramInfo): StepCost {
    const cost = this.#costs.get(program) ?? new StepCost(this.#initialCost);
    this.#costs.set(program, cost);
    return cost;
  }

  /** Resumes the work until the slice is full, or until the work waits or ends. */
  #fill(slice: OpenSlice, resume: ResumeWork): Pause | undefined {
    this.#slice = slice;
    try {
      for (;;) {
        const before = slice.left;
        const pause = resume();
        // Work that paused without calling `issue` may have drawn something else, whose cost is unknown.
        if (pause !== "slice" || slice.left === before || slice.left < MIN_SLICE_SHARE * slice.duration) return pause;
      }
    } finally {
      this.#slice = undefined;
    }
  }

  #await(pause: Pause | undefined): void {
    this.#awaited = pause;
    if (!(pause instanceof Promise)) return;
    const resume = (): void => {
      if (this.#awaited === pause) this.#awaited = undefined;
    };
    void pause.then(resume);
    // The promise may never settle, since `OrbitThread` does not answer a job that it has dropped.
    setTimeout(resume, MAX_SLEEP);
  }
}

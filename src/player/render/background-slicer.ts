import type { ProgramInfo } from "twgl.js";
import { type DrawBudget, MAX_DRAW_STEPS } from "../../gpu/gl/draw-budget.ts";
import type { Gpu } from "../../gpu/gl/gpu.ts";
import { Fence, type Pause } from "../../gpu/gl/work.ts";
import { GpuQueue } from "../pacing/gpu-queue.ts";
import { StepCost } from "../pacing/step-cost.ts";

/** Resumes some work until it pauses, and says why it did; undefined if it is done. */
export type Step = () => Pause | undefined;

/** Milliseconds between two looks at work that waits for another thread. */
const LONGEST_SLEEP = 50;
/** A slice is full once less than this share of it is left, and no draw is given less. */
const SMALLEST_SHARE = 0.25;

/** A slice while it is being issued. Times are in milliseconds. */
interface OpenSlice {
  readonly duration: number;
  left: number;
  /** Whether each draw is waited for, which times it even without timer queries. */
  readonly blocks: boolean;
}

interface IssuedDraw {
  readonly cost: StepCost;
  readonly steps: number;
  readonly expected: number;
  readonly slice: number;
}

/**
 * Issues slow work in the time between frames, in slices of a given duration. It times each draw, and keeps each program's
 * cost apart: that of a masked pass may be a thousandth of another's for the same number of steps.
 */
export class Background implements DrawBudget {
  /** Whether the last frame came later than it was due. */
  isLate = false;
  readonly #gpu: Gpu;
  readonly #draws: GpuQueue<IssuedDraw>;
  readonly #costs = new WeakMap<ProgramInfo, StepCost>();
  readonly #firstCost: number;
  /** The end of each slice that may be unfinished. */
  #ends: Fence[] = [];
  #slice: OpenSlice | undefined;
  /** What the last slice ended at, while that is still awaited. */
  #awaited: Pause | undefined;

  constructor(gpu: Gpu, stepsPerMillisecond: number) {
    this.#gpu = gpu;
    this.#draws = new GpuQueue(gpu);
    this.#firstCost = 1 / stepsPerMillisecond;
  }

  /** Slices that the GPU has yet to finish. */
  get unfinished(): number {
    this.#ends = this.#ends.filter((end) => !end.passed);
    return this.#ends.length;
  }

  /** Whether the work can go on. Resuming it too soon would only fill the queue with empty slices. */
  get isReady(): boolean {
    return this.#awaited === "poll" ? this.unfinished === 0 : !(this.#awaited instanceof Promise);
  }

  /** Issues up to about so many milliseconds of work. Gives the time that it is expected to take. */
  run(duration: number, step: Step): number {
    for (const { tag, gpuTime } of this.#draws.collect()) {
      // Without a timer, the draws grow until frames are late.
      const guess = tag.expected * (this.isLate ? 1.3 : 0.95);
      tag.cost.noteDraw(tag.steps, gpuTime ?? guess, tag.slice);
    }
    const slice = { duration, left: duration, blocks: false };
    try {
      this.#await(this.#fill(slice, step));
      return duration - slice.left;
    } finally {
      this.#ends.push(new Fence(this.#gpu));
    }
  }

  /** The same, but it waits for the GPU. For precalculation, while no frame is shown. */
  runAndWait(duration: number, step: Step): Pause | undefined {
    const pause = this.#fill({ duration, left: duration, blocks: true }, step);
    this.#gpu.finish();
    return pause;
  }

  stepsFor(program: ProgramInfo): number {
    const slice = this.#slice;
    if (!slice) return MAX_DRAW_STEPS;
    const time = Math.max(slice.left, SMALLEST_SHARE * slice.duration);
    return Math.min(time / this.#costOf(program).milliseconds, MAX_DRAW_STEPS);
  }

  issue(program: ProgramInfo, steps: number, draw: () => void): void {
    const slice = this.#slice;
    if (!slice) {
      // A frame's own draw, which is timed with its frame.
      draw();
      return;
    }
    const cost = this.#costOf(program);
    const expected = steps * cost.milliseconds;
    slice.left -= expected;
    if (slice.blocks) cost.noteDraw(steps, this.#gpu.time(draw), slice.duration);
    else this.#draws.issue({ cost, steps, expected, slice: slice.duration }, draw);
  }

  #costOf(program: ProgramInfo): StepCost {
    const cost = this.#costs.get(program) ?? new StepCost(this.#firstCost);
    this.#costs.set(program, cost);
    return cost;
  }

  #fill(slice: OpenSlice, step: Step): Pause | undefined {
    this.#slice = slice;
    try {
      for (;;) {
        const before = slice.left;
        const pause = step();
        // A step that drew no band may have drawn something else, whose cost is unknown.
        if (pause !== "slice" || slice.left === before || slice.left < SMALLEST_SHARE * slice.duration) return pause;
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
    // The orbit's worker never answers a job that was dropped.
    setTimeout(resume, LONGEST_SLEEP);
  }
}

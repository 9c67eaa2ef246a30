import type { Gpu } from "../render/gpu.ts";
import type { Pause } from "../render/work.ts";
import { GpuQueue } from "./pacing/gpu-queue.ts";
import { MOST_DRAW_STEPS, SliceSize } from "./pacing/slice-size.ts";

/** Issues a slice of work, and says why it stopped; undefined if there was nothing to do. */
export type Step = () => Pause | undefined;

/** Milliseconds. */
const LONGEST_SLEEP = 50;

/** Issues slow work in the time between frames, in slices of a given duration. */
export class Background {
  readonly #queue: GpuQueue<{ steps: number; readonly milliseconds: number }>;
  readonly #size: SliceSize;
  #drawSteps = MOST_DRAW_STEPS;
  #isLate = false;
  /** What the last slice ended at, while that is still awaited. */
  #awaited: Pause | undefined;

  constructor(gpu: Gpu, stepsPerMillisecond: number) {
    this.#queue = new GpuQueue(gpu);
    this.#size = new SliceSize(stepsPerMillisecond);
  }

  /** The most steps in a draw that is issued now. */
  get drawSteps(): number {
    return this.#drawSteps;
  }

  /** Slices that the GPU has yet to finish. */
  get unfinished(): number {
    for (const { tag, gpuTime } of this.#queue.collect()) {
      // Without a timer, the slices grow until frames are late.
      const guess = tag.milliseconds * (this.#isLate ? 1.3 : 0.95);
      if (tag.steps > 0) this.#size.noteSlice(tag.steps, gpuTime ?? guess);
    }
    return this.#queue.length;
  }

  /** Whether the work can go on. Resuming it too soon would only fill the queue with empty slices. */
  get isReady(): boolean {
    return this.#awaited === "answer" ? this.unfinished === 0 : !(this.#awaited instanceof Promise);
  }

  /** Whether the last frame came later than it was due. */
  set isLate(isLate: boolean) {
    this.#isLate = isLate;
  }

  /** Issues about so many milliseconds of work. */
  issue(milliseconds: number, step: Step): Pause | undefined {
    const slice = { steps: 0, milliseconds };
    return this.#queue.issue(slice, () => {
      const steps = this.#size.stepsFor(milliseconds);
      const pause = this.#run(steps, step);
      // One that ended at a question or a wait was cut short.
      if (pause === "slice") slice.steps = steps;
      this.#await(pause);
      return pause;
    });
  }

  /** The same, but waits for the GPU. For precalculation, while no frame is shown. */
  issueAndWait(milliseconds: number, step: Step, gpu: Gpu): Pause | undefined {
    const began = performance.now();
    const steps = this.#size.stepsFor(milliseconds);
    const pause = this.#run(steps, step);
    gpu.finish();
    if (pause === "slice") this.#size.noteSlice(steps, performance.now() - began);
    return pause;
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

  #run(steps: number, step: Step): Pause | undefined {
    const draws = Math.ceil(steps / MOST_DRAW_STEPS);
    this.#drawSteps = steps / draws;
    try {
      let pause = step();
      for (let draw = 1; draw < draws && pause === "slice"; draw++) pause = step();
      return pause;
    } finally {
      this.#drawSteps = MOST_DRAW_STEPS;
    }
  }
}

import { nextTask } from "../../gpu/gl/work.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp, mix } from "../../math/scalar.ts";
import { type Composition, compositionAt } from "../../timeline/evaluate/composition.ts";
import { topLeafOf } from "../../timeline/model/picture-tree.ts";
import { sizeWithin } from "../pacing/dynamic-resolution.ts";
import type { LiveZoomPlan } from "../zoom/live-plan.ts";
import { LOOKAHEAD, secondsUntil } from "../zoom/schedule.ts";
import { BlockingRenderer, type PrecalculationWork, type RendererParts, SLICE_TIME } from "./blocking-renderer.ts";
import { FrameWarmUp } from "./frame-warm-up.ts";
import type { Playhead } from "./playhead.ts";
import { ProgressPanel } from "./progress-panel.ts";
import { playedShots, realTimeFrameOf, resampledCostKey } from "./real-time-frame.ts";
import { ZoomProbes } from "./zoom-probes.ts";

/**
 * The longest wait, in milliseconds from the start, for shaders and for zoom images. Shaders get longer, since a driver
 * caches them for later shows.
 */
const MAX_WAIT = { shaders: 11_000, images: 8500 };
/** Where each phase begins on the progress bar. */
const PHASE_STARTS = { linking: 0, warmUp: 0.2, images: 0.55 };
/** Milliseconds before the progress bar appears. */
const BAR_DELAY = 700;
/** Milliseconds between two updates of the progress bar. */
const BAR_INTERVAL = 200;
/**
 * Playback starts once more waiting would make the zoom images less than this much denser, if their load is negligible.
 */
const WORTHWHILE_GAIN = 1.02;
/** The share of the time during playback below which the load of zoom images is negligible. */
const NEGLIGIBLE_LOAD = 0.02;

const delay = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * The work before a show starts. It draws once with each program, since many drivers finish compiling only then. It
 * measures the cost of each shot. Then it computes the zoom images for which there would be no time during playback.
 */
export class Precalculation {
  readonly #parts: RendererParts;
  readonly #playhead: Playhead;
  readonly #size: Size;
  readonly #firstFrame: Composition;
  readonly #blocking: BlockingRenderer;
  readonly #warmUp: FrameWarmUp;
  readonly #panel: ProgressPanel;
  readonly #began = performance.now();
  #isCancelled = false;
  #hasBackdrop = false;
  #progress = 0;
  #deadline = this.#began + MAX_WAIT.shaders;

  constructor(parts: RendererParts, playhead: Playhead, size: Size) {
    this.#parts = parts;
    this.#playhead = playhead;
    this.#size = size;
    this.#firstFrame = compositionAt(playhead.timeline, playhead.time);
    this.#blocking = new BlockingRenderer(parts, size);
    this.#warmUp = new FrameWarmUp(parts, this.#blocking);
    this.#panel = new ProgressPanel(parts.renderer.gpu, size);
  }

  /** From 0 to 1: the share of the work that is done, or of the longest wait if that is more. */
  get progress(): number {
    const waited = (performance.now() - this.#began) / (this.#deadline - this.#began);
    return clamp(Math.max(waited, this.#progress), 0, 1);
  }

  get #timeLeft(): number {
    return Math.max(this.#deadline - performance.now(), 0);
  }

  /** Stops issuing work. A zoom image that is under way is continued between the frames. */
  cancel(): void {
    this.#isCancelled = true;
  }

  /** Resolves when the work is done, is cancelled, or has run out of time. */
  async run(): Promise<void> {
    const work = this.#work();
    const barFrom = this.#began + BAR_DELAY;
    let barDue = barFrom;
    let isCanvasDirty = false;
    try {
      while (!this.#isCancelled && this.#timeLeft > 0) {
        const { done, value } = work.next();
        isCanvasDirty ||= value === "canvas-dirty";
        const isDue = performance.now() > barDue;
        // A hidden frame must be painted over before the browser presents the canvas. That takes time, so several share
        // one task.
        if (isCanvasDirty && !isDue && !done && !(value instanceof Promise)) continue;
        if (isCanvasDirty || (isDue && !done)) {
          this.#panel.show(performance.now() > barFrom ? this.progress : undefined);
          barDue = Math.max(performance.now() + BAR_INTERVAL, barFrom);
          isCanvasDirty = false;
        }
        if (done) return;
        // A slow reference orbit must delay neither the progress bar nor the start.
        if (value instanceof Promise) await Promise.race([value, delay(BAR_INTERVAL)]);
        else await nextTask();
      }
      if (isCanvasDirty) this.#panel.show(1);
    } finally {
      work.return();
    }
  }

  #noteProgress(from: number, to: number, share: number): void {
    this.#progress = Math.max(this.#progress, mix(from, to, share));
  }

  *#work(): PrecalculationWork {
    const { zoomImages, resolution } = this.#parts;
    const playhead = this.#playhead;
    this.#showBackdrop();
    yield;
    yield* this.#warmUp.link(playhead.timeline, (share) =>
      this.#noteProgress(PHASE_STARTS.linking, PHASE_STARTS.warmUp, share),
    );
    const plan = zoomImages.restartPlan(playhead, this.#size);
    const view = {
      scene: topLeafOf(playedShots(this.#firstFrame)).scene,
      size: this.#size,
      playhead,
      frameBudget: resolution.frameBudget,
    };
    while (plan.secondsAhead(playhead.time) < LOOKAHEAD) {
      zoomImages.update(view, SLICE_TIME);
      yield;
    }
    yield* this.#warmUp.warmUpShots(playhead, (share) =>
      this.#noteProgress(PHASE_STARTS.warmUp, PHASE_STARTS.images, share),
    );
    yield* this.#computeImages(plan);
  }

  *#computeImages(plan: LiveZoomPlan): PrecalculationWork {
    const { zoomImages, resolution } = this.#parts;
    const probes = new ZoomProbes(this.#parts, this.#blocking, this.#warmUp);
    const last = plan.levels.at(-1);
    if (!last) return;
    yield* probes.probeLevels(plan);
    const resamplingCost = yield* probes.timeResampling(last);
    zoomImages.resamplingCost = resamplingCost;
    for (const { shotTimeline } of plan.levels) resolution.costs.set([resampledCostKey(shotTimeline)], resamplingCost);
    for (const level of zoomImages.levelsWorthComputing())
      if (!level.needsManyDraws) yield* this.#warmUp.warmUpLevel(plan, level);

    this.#deadline = this.#began + MAX_WAIT.images;
    for (;;) {
      const request = zoomImages.requestAhead(this.#timeLeft);
      if (!request) return;
      const withoutWaiting = zoomImages.requestAhead(0);
      const isDue = request.level && secondsUntil(request.level, this.#playhead) < 1;
      const canWait =
        withoutWaiting &&
        withoutWaiting.load < NEGLIGIBLE_LOAD &&
        WORTHWHILE_GAIN * withoutWaiting.meanDensity > request.meanDensity;
      if (canWait && !isDue) return;
      const computed = plan.levels.filter(({ image }) => image).length / plan.levels.length;
      this.#noteProgress(PHASE_STARTS.images, 1, Math.max(computed, zoomImages.cacheShare));
      zoomImages.begin(request);
      yield* this.#blocking.runToEnd(() => zoomImages.advance());
      this.#showBackdrop();
    }
  }

  /** Draws the show's first frame behind the progress bar, as soon as that frame can be drawn. */
  #showBackdrop(): void {
    if (this.#hasBackdrop) return;
    const { zoomImages, limits } = this.#parts;
    const size = this.#size;
    const realTimeFrame = realTimeFrameOf(this.#firstFrame, size, (scene) => zoomImages.sourcesFor(scene, size));
    if (!realTimeFrame) return;
    this.#hasBackdrop = true;
    this.#panel.backdrop = this.#blocking.render(realTimeFrame, sizeWithin(size, 4 * limits.resolution.initialPixels));
    this.#panel.show(undefined);
  }
}

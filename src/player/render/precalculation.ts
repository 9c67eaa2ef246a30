import { nextTask } from "../../gpu/gl/work.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp, mix } from "../../math/scalar.ts";
import { type Composition, compositionAt } from "../../timeline/evaluate/composition.ts";
import { topLeafOf } from "../../timeline/model/picture-tree.ts";
import { sizeWithin } from "../pacing/dynamic-resolution.ts";
import type { LiveZoomPlan } from "../zoom/live-plan.ts";
import { HORIZON, secondsUntil } from "../zoom/schedule.ts";
import { draftOf, playedShots, resampledShotName } from "./draft.ts";
import type { Playhead } from "./playhead.ts";
import { ProgressPanel } from "./progress-panel.ts";
import { type RendererParts, SLICE_TIME, type Steps, Trials } from "./trials.ts";

/** Milliseconds from the beginning: the longest wait for shaders, which a driver compiles only once, and for zoom images. */
const LONGEST_WAIT = { shaders: 11_000, images: 8500 };
/** Where on the progress bar each stage begins. */
const STAGES = { linking: 0, rehearsing: 0.2, images: 0.55 };
/** Milliseconds before the progress bar shows, and between its updates. */
const BAR_DELAY = 700;
const BAR_INTERVAL = 200;
/** Play starts once waiting on would make the zoom images less than this much denser, and they need only this share of the time. */
const WORTHWHILE_GAIN = 1.02;
const NEGLIGIBLE_LOAD = 0.02;

const delay = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * The work before a show starts: it draws once with each program, since many drivers finish compiling only then; measures each
 * shot; and computes the zoom images that there would be no time for later. It ends as soon as there is no more of that.
 */
export class Precalculation {
  readonly #parts: RendererParts;
  readonly #playhead: Playhead;
  readonly #size: Size;
  readonly #opening: Composition;
  readonly #trials: Trials;
  readonly #panel: ProgressPanel;
  readonly #began = performance.now();
  #isCancelled = false;
  #hasBackdrop = false;
  #progress = 0;
  #deadline = this.#began + LONGEST_WAIT.shaders;

  constructor(parts: RendererParts, playhead: Playhead, size: Size) {
    this.#parts = parts;
    this.#playhead = playhead;
    this.#size = size;
    this.#opening = compositionAt(playhead.timeline, playhead.time);
    this.#trials = new Trials(parts, size);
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

  /** It issues nothing more. A zoom image that is under way goes on between the frames. */
  cancel(): void {
    this.#isCancelled = true;
  }

  async run(): Promise<void> {
    const steps = this.#steps();
    const barFrom = this.#began + BAR_DELAY;
    let barDue = barFrom;
    let isTrialShown = false;
    try {
      while (!this.#isCancelled && this.#timeLeft > 0) {
        const { done, value } = steps.next();
        isTrialShown ||= value === "drawn";
        const isDue = performance.now() > barDue;
        // A trial must be covered up before the browser shows the canvas. That takes time, so several share one task.
        if (isTrialShown && !isDue && !done && !(value instanceof Promise)) continue;
        if (isTrialShown || (isDue && !done)) {
          this.#panel.show(performance.now() > barFrom ? this.progress : undefined);
          barDue = Math.max(performance.now() + BAR_INTERVAL, barFrom);
          isTrialShown = false;
        }
        if (done) return;
        // A long reference orbit must hold up neither the bar nor the start.
        if (value instanceof Promise) await Promise.race([value, delay(BAR_INTERVAL)]);
        else await nextTask();
      }
      if (isTrialShown) this.#panel.show(1);
    } finally {
      steps.return();
    }
  }

  #advance(from: number, to: number, share: number): void {
    this.#progress = Math.max(this.#progress, mix(from, to, share));
  }

  *#steps(): Steps {
    const { zoomImages, resolution } = this.#parts;
    const playhead = this.#playhead;
    this.#showBackdrop();
    yield;
    yield* this.#trials.link(playhead.timeline, (share) => this.#advance(STAGES.linking, STAGES.rehearsing, share));
    const plan = zoomImages.planAnew(playhead, this.#size);
    const focus = {
      scene: topLeafOf(playedShots(this.#opening)).scene,
      size: this.#size,
      playhead,
      frameBudget: resolution.frameBudget,
    };
    while (plan.secondsAhead(playhead.time) < HORIZON) {
      zoomImages.follow(focus, SLICE_TIME);
      yield;
    }
    yield* this.#trials.rehearseShots(playhead, (share) => this.#advance(STAGES.rehearsing, STAGES.images, share));
    yield* this.#computeImages(plan);
  }

  *#computeImages(plan: LiveZoomPlan): Steps {
    const { zoomImages, resolution } = this.#parts;
    const trials = this.#trials;
    const last = plan.levels.at(-1);
    if (!last) return;
    yield* trials.probeLevels(plan);
    const resamplingCost = yield* trials.timeResampling(last);
    zoomImages.resamplingCost = resamplingCost;
    for (const { shotTimeline } of plan.levels) resolution.costs.set([resampledShotName(shotTimeline)], resamplingCost);
    for (const level of zoomImages.levelsWorthDrawing()) if (!level.isSlow) yield* trials.rehearseLevel(plan, level);

    this.#deadline = this.#began + LONGEST_WAIT.images;
    for (let order = zoomImages.orderAhead(this.#timeLeft); order; order = zoomImages.orderAhead(this.#timeLeft)) {
      const atOnce = zoomImages.orderAhead(0);
      const isDue = order.level && secondsUntil(order.level, this.#playhead) < 1;
      const canWait =
        atOnce && atOnce.load < NEGLIGIBLE_LOAD && WORTHWHILE_GAIN * atOnce.meanDensity > order.meanDensity;
      if (canWait && !isDue) return;
      const drawn = plan.levels.filter(({ image }) => image).length / plan.levels.length;
      this.#advance(STAGES.images, 1, Math.max(drawn, zoomImages.cacheShare));
      zoomImages.begin(order);
      yield* trials.issue(() => zoomImages.advance());
      this.#showBackdrop();
    }
  }

  /** The show's first frame, as soon as it can be had. */
  #showBackdrop(): void {
    if (this.#hasBackdrop) return;
    const { zoomImages, limits } = this.#parts;
    const size = this.#size;
    const draft = draftOf(this.#opening, size, (scene) => zoomImages.sourcesFor(scene, size));
    if (!draft) return;
    this.#hasBackdrop = true;
    this.#panel.backdrop = this.#trials.render(draft, sizeWithin(size, 4 * limits.resolution.initialPixels));
    this.#panel.show(undefined);
  }
}

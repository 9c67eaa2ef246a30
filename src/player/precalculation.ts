import type { Size } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { type Composition, compositionAt } from "../timeline/composition.ts";
import { HORIZON, secondsUntil } from "./dive/keyframe-schedule.ts";
import type { ZoomPlan } from "./dive/zoom-plan.ts";
import { draftOf } from "./draft.ts";
import { sizeWithin } from "./pacing/dynamic-resolution.ts";
import type { Playhead } from "./painter.ts";
import { ProgressPanel } from "./progress-panel.ts";
import { type PainterParts, SLICE_TIME, type Steps, Trials } from "./trials.ts";

/** Milliseconds: the longest wait, the wait before the progress bar shows, and between its updates. */
const LONGEST_WAIT = 8500;
const BAR_DELAY = 700;
const BAR_INTERVAL = 200;
/** Play starts once waiting on would make the zoom images less than this much denser. */
const WORTHWHILE_GAIN = 1.02;

const delay = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Lets the page draw and take input. A timer would be slowed in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/**
 * The work before a show starts: it draws once with each program, since many drivers finish compiling only then; measures each
 * shot; and computes the zoom images that there would be no time for later. It ends as soon as there is no more of that.
 */
export class Precalculation {
  readonly #parts: PainterParts;
  readonly #playhead: Playhead;
  readonly #size: Size;
  readonly #onShown: () => void;
  readonly #opening: Composition;
  readonly #trials: Trials;
  readonly #panel: ProgressPanel;
  readonly #began = performance.now();
  #isCancelled = false;
  #hasBackdrop = false;

  constructor(parts: PainterParts, playhead: Playhead, size: Size, onShown: () => void) {
    this.#parts = parts;
    this.#playhead = playhead;
    this.#size = size;
    this.#onShown = onShown;
    this.#opening = compositionAt(playhead.timeline, playhead.time);
    this.#trials = new Trials(parts, size);
    this.#panel = new ProgressPanel(parts.renderer.gpu, size);
  }

  /** From 0 to 1, of the longest that it may take. */
  get progress(): number {
    return clamp((performance.now() - this.#began) / LONGEST_WAIT, 0, 1);
  }

  get #timeLeft(): number {
    return (1 - this.progress) * LONGEST_WAIT;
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

  *#steps(): Steps {
    const { keyframes, resolution } = this.#parts;
    const playhead = this.#playhead;
    this.#showBackdrop();
    yield;
    const plan = keyframes.planAnew(playhead, this.#size);
    const focus = { scene: this.#opening.scene, size: this.#size, playhead, frameBudget: resolution.frameBudget };
    while (plan.secondsAhead(playhead.time) < HORIZON) {
      keyframes.follow(focus, SLICE_TIME);
      yield;
    }
    yield* this.#trials.rehearseShots(playhead);
    yield* this.#computeImages(plan);
  }

  *#computeImages(plan: ZoomPlan): Steps {
    const { keyframes } = this.#parts;
    const trials = this.#trials;
    const last = plan.levels.at(-1);
    if (!last) return;
    yield* trials.probeLevels(plan);
    keyframes.resamplingCost = yield* trials.timeResampling(last);
    for (const level of keyframes.levelsWorthDrawing()) if (!level.isSlow) yield* trials.rehearseLevel(plan, level);

    for (let order = keyframes.orderAhead(this.#timeLeft); order; order = keyframes.orderAhead(this.#timeLeft)) {
      const atOnce = keyframes.orderAhead(0);
      const isDue = order.level && secondsUntil(order.level, this.#playhead) < 1;
      if (!isDue && atOnce && WORTHWHILE_GAIN * atOnce.meanDensity > order.meanDensity) return;
      keyframes.begin(order);
      yield* trials.issue(() => keyframes.advance());
      this.#showBackdrop();
    }
  }

  /** The show's first frame, as soon as it can be had. */
  #showBackdrop(): void {
    if (this.#hasBackdrop) return;
    const { keyframes, limits } = this.#parts;
    const size = this.#size;
    const draft = draftOf(this.#opening, size, (scene) => keyframes.sourcesFor(scene, size));
    if (!draft) return;
    this.#hasBackdrop = true;
    this.#panel.backdrop = this.#trials.render(draft, sizeWithin(size, 4 * limits.resolution.firstPixels));
    this.#panel.show(undefined);
    this.#onShown();
  }
}

import type { Size } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { fractalKey } from "../render/field.ts";
import type { Keyframe, Sources } from "../render/reuse/keyframe.ts";
import type { KeyframeStore } from "../render/reuse/keyframe-store.ts";
import type { Work } from "../render/work.ts";
import { coverage, overlay } from "../scene/overlay.ts";
import type { Scene } from "../scene/parameters.ts";
import { KeyframeSchedule, type Order } from "./keyframe-schedule.ts";
import type { Playhead } from "./painter.ts";

interface Job {
  readonly order: Order;
  readonly work: Work;
  /** The view when it began. */
  readonly scene: Scene;
  readonly began: number;
}

const WHOLE = 0.995;
/** A smaller patch of detail would only distract. */
const SMALLEST_SHARE = 0.2;
/** Magnified further than this, a keyframe shows nothing. */
const LOWEST_DENSITY = 1 / 256;

/** The finest keyframe that fills the view, and over it the widest that is finer. Failing that, whatever fills most. */
function chooseSources(scene: Scene, size: Size, ready: readonly Keyframe[]): Sources | undefined {
  const fractal = fractalKey(scene, "picture");
  const placed = ready
    .filter((keyframe) => keyframe.fractal === fractal)
    .map((keyframe) => {
      const laid = overlay({ scene, size }, keyframe);
      return { keyframe, density: laid.density, share: Math.min(coverage(laid, keyframe.size), WHOLE) };
    })
    .filter(({ density, share }) => density > LOWEST_DENSITY && share > 0.01)
    .sort((a, b) => b.share - a.share || b.density - a.density);
  const [outer] = placed;
  if (!outer) return undefined;
  const inner = placed.find(({ density, share }) => density > outer.density && share > SMALLEST_SHARE);
  const blend = clamp(Math.log((inner?.share ?? 0) / SMALLEST_SHARE) / Math.log(WHOLE / SMALLEST_SHARE), 0, 1);
  return { outer: outer.keyframe, inner: inner?.keyframe, blend, taps: 2 };
}

/** Computes keyframes a slice at a time, for the view as it is or for where the playhead is going. */
export class LiveKeyframes {
  readonly #store: KeyframeStore;
  readonly #schedule: KeyframeSchedule;
  #job: Job | undefined;
  #newest: Keyframe | undefined;

  constructor(store: KeyframeStore, mostPixels: number) {
    this.#store = store;
    this.#schedule = new KeyframeSchedule(mostPixels);
  }

  /** Changes whenever there is a new keyframe to show. */
  get newest(): Keyframe | undefined {
    return this.#newest;
  }

  /** While the fractal itself moves, the best to be had is the last keyframe of it. */
  sourcesFor(scene: Scene, size: Size): Sources | undefined {
    const { ready } = this.#store;
    const last = ready.find((keyframe) => keyframe === this.#newest);
    return chooseSources(scene, size, ready) ?? (last && { outer: last, blend: 0, taps: 2 });
  }

  /** Issues one slice of work. False if there is none to do. */
  advance(now: number, scene: Scene, size: Size, playhead: Playhead | undefined): boolean {
    this.#dropIfStale(scene, size, playhead);
    this.#job ??= this.#begin(now, scene, size, playhead);
    const job = this.#job;
    if (!job) return false;
    // Whether it ends or throws, it is not resumed.
    this.#job = undefined;
    if (job.work.next().done) {
      this.#schedule.noteDone(job.order, (now - job.began) / 1000);
      this.#newest = job.order.keyframe;
    } else this.#job = job;
    return true;
  }

  #dropIfStale(scene: Scene, size: Size, playhead: Playhead | undefined): void {
    const job = this.#job;
    if (!job) return;
    const { keyframe, until, isRefinement } = job.order;
    const isOfView = coverage(overlay({ scene, size }, keyframe), keyframe.size) > 0.01;
    const hasMoved =
      scene.center !== job.scene.center ||
      scene.zoom !== job.scene.zoom ||
      keyframe.fractal !== fractalKey(scene, "picture");
    const isPast = !playhead || (!this.#schedule.upcoming(playhead).includes(keyframe) && !isOfView);
    if (until === undefined ? !(isRefinement && hasMoved) : !isPast) return;
    job.work.return();
    this.#schedule.noteDropped(job.order);
    this.#job = undefined;
  }

  #begin(now: number, scene: Scene, size: Size, playhead: Playhead | undefined): Job | undefined {
    const shown = chooseSources(scene, size, this.#store.ready);
    const upcoming = this.#schedule.upcoming(playhead);
    const order = this.#schedule.next(scene, size, playhead, shown !== undefined);
    if (!order) return undefined;
    const kept = [shown?.outer, shown?.inner, this.#newest, ...upcoming];
    return { order, scene, began: now, work: this.#store.compute(order.keyframe, kept) };
  }
}

import type { Pause, Work } from "../../gpu/gl/work.ts";
import { isSlow } from "../../gpu/iterate/iterate-pass.ts";
import type { ZoomCache } from "../../gpu/zoom-cache/zoom-cache.ts";
import type { Size } from "../../math/geometry.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import type { ZoomImage, ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { coverage, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { Playhead } from "../render/playhead.ts";
import { chooseSources, WHOLE } from "./choose-sources.ts";
import { type LiveZoomLevel, LiveZoomPlan } from "./live-plan.ts";
import {
  HORIZON,
  type Order,
  type Outlook,
  type PlannedOrder,
  secondsUntil,
  ZoomImageSchedule,
  type ZoomLimits,
} from "./schedule.ts";

/** What zoom images are wanted for. */
export interface Focus {
  readonly scene: Scene;
  readonly size: Size;
  readonly playhead: Playhead | undefined;
  /** Milliseconds of work in one frame. */
  readonly frameBudget: number;
}

interface Job {
  readonly order: Order;
  readonly work: Work;
  /** The view when it began, and the plan. */
  readonly scene: Scene;
  readonly plan: LiveZoomPlan | undefined;
  /** Seconds until its level was due, when last looked at. */
  due: number;
  /** Milliseconds. */
  spent: number;
}

/** Images of views that were reached by hand, which are kept in case the user goes back. */
const VIEWS_KEPT = 3;
/** Milliseconds before the levels ahead are looked through again, when none was to be drawn. */
const IDLE_TIME = 100;

/** Whether the images of a plan for one size reach the edges of a picture of another. The shorter side sets the scale. */
function serves(planned: Size, { width, height }: Size): boolean {
  const scale = Math.min(planned.width, planned.height) / Math.min(width, height);
  return width * scale <= planned.width + 2 && height * scale <= planned.height + 2;
}

/** Computes zoom images a slice at a time, for the view as it is or for where the playhead is going, and caches them. */
export class LiveZoomImages {
  readonly #store: ZoomCache;
  readonly #limits: ZoomLimits;
  readonly #schedule: ZoomImageSchedule;
  readonly #plans = new WeakMap<Timeline, LiveZoomPlan>();
  readonly #bytes = new WeakMap<ZoomImage, number>();
  #focus: Focus | undefined;
  #plan: LiveZoomPlan | undefined;
  #job: Job | undefined;
  #issued: Job | undefined;
  #newest: ZoomImage | undefined;
  /** The latest first. */
  #views: ZoomImage[] = [];
  /** Images that belong to no level, or no longer do, and so are not worth room in the cache. */
  readonly #passing = new WeakSet<ZoomImage>();
  #inUse: (ZoomImage | undefined)[] = [];
  #idleUntil = 0;

  constructor(store: ZoomCache, limits: ZoomLimits) {
    this.#store = store;
    this.#limits = limits;
    this.#schedule = new ZoomImageSchedule(limits, (zoomImage) => this.#bytesOf(zoomImage));
  }

  /** Changes whenever there is a new image to show. */
  get newest(): ZoomImage | undefined {
    return this.#newest;
  }

  get isWorking(): boolean {
    return this.#job !== undefined;
  }

  /** How full the cache is, from 0 to 1. */
  get cacheShare(): number {
    return this.#store.ready.reduce((sum, zoomImage) => sum + this.#bytesOf(zoomImage), 0) / this.#limits.cacheBytes;
  }

  /** The share of the time that the image under way needs; 0 without one. */
  get load(): number {
    return this.#job?.order.load ?? 0;
  }

  /** Milliseconds for a pixel of a resampled frame, which bound the size of the images. */
  set resamplingCost(perPixel: number) {
    this.#schedule.resamplingCost = perPixel;
  }

  /** Begins a plan that takes in quick scenes too, whose costs the caller is to probe. */
  planAnew({ timeline, time }: Playhead, size: Size): LiveZoomPlan {
    const plan = new LiveZoomPlan(timeline, size, time, true);
    this.#plans.set(timeline, plan);
    this.drop();
    return plan;
  }

  /** Call once an animation frame. It plans further ahead for so many milliseconds at most. */
  follow(focus: Focus, planningTime: number): void {
    const { playhead, size } = focus;
    this.#focus = focus;
    this.#plan = playhead && this.#planFor(playhead, size);
    const until = performance.now() + planningTime;
    while (playhead && this.#plan && this.#plan.secondsAhead(playhead.time) < HORIZON && performance.now() < until)
      this.#plan.extend();
    this.#dropIfStale(focus);
  }

  /** Counts time towards an image: the one whose last slice has just been issued, or else the one under way. */
  charge(milliseconds: number): void {
    const issued = this.#issued;
    this.#issued = undefined;
    if (issued) this.#schedule.noteDone(issued.order, issued.spent + milliseconds);
    else if (this.#job) this.#job.spent += milliseconds;
  }

  /** What to resample a scene from; undefined if it is better iterated, or there is nothing. */
  sourcesFor(scene: Scene, size: Size): ZoomSources | undefined {
    const { ready } = this.#store;
    const needsImage = isSlow(scene, size);
    if (!needsImage && !this.#hasImageNow(scene)) return undefined;
    const chosen = chooseSources(scene, size, ready);
    if (!needsImage && chosen?.share !== WHOLE) return undefined;
    // While the fractal itself moves, the best to be had is the last image of it.
    const last = ready.find((zoomImage) => zoomImage === this.#views[0]);
    const sources = chosen ?? (last && { outer: last, inner: undefined, blend: 0, taps: 1 });
    // Those of both shots in a transition.
    this.#inUse = [sources?.outer, sources?.inner, ...this.#inUse.slice(0, 2)];
    return sources;
  }

  /** The next image for the levels ahead, if the playhead were to wait so many milliseconds. */
  orderAhead(headStart: number): PlannedOrder | undefined {
    const outlook = this.#outlook(headStart);
    const order = outlook && this.#schedule.ahead(outlook);
    if (!outlook || !order?.level) return undefined;
    // An image that pushed out one which is due sooner would soon be pushed out in its turn.
    const due = secondsUntil(order.level, outlook.playhead);
    const kept = this.#keptBeside(order.zoomImage);
    const isPushedOut = (level: LiveZoomLevel): boolean =>
      level.image !== undefined && !kept.includes(level.image.zoomImage) && secondsUntil(level, outlook.playhead) < due;
    return outlook.plan.levels.some(isPushedOut) ? undefined : order;
  }

  /** The levels ahead that would be sharper with a new image, if there were time for it. */
  levelsWorthDrawing(): LiveZoomLevel[] {
    const outlook = this.#outlook(1);
    return outlook ? this.#schedule.worthDrawing(outlook) : [];
  }

  /** Computes an image that is only to be timed, or to warm shaders up. It stays until the next image is begun. */
  computeOnTrial(zoomImage: ZoomImage): Work {
    this.#passing.add(zoomImage);
    return this.#compute(zoomImage);
  }

  /** Begins an image, unless one is under way. */
  begin(order = this.#job ? undefined : this.#nextOrder()): void {
    const focus = this.#focus;
    if (!order || !focus || this.#job) return;
    const work = this.#compute(order.zoomImage);
    this.#job = { order, work, scene: focus.scene, plan: this.#plan, due: Infinity, spent: 0 };
  }

  /** Issues one slice of the image that is under way. Undefined after the last. */
  advance(): Pause | undefined {
    const job = this.#job;
    if (!job) return undefined;
    // Whether it ends or throws, it is not resumed.
    this.#job = undefined;
    const slice = job.work.next();
    if (!slice.done) {
      this.#job = job;
      return slice.value;
    }
    const { zoomImage, level, density } = job.order;
    this.#issued = job;
    this.#newest = zoomImage;
    const passing = level ? level.image?.zoomImage : zoomImage;
    if (passing) this.#passing.add(passing);
    if (level) level.image = { zoomImage, density };
    else this.#views = [zoomImage, ...this.#views].slice(0, VIEWS_KEPT);
    return undefined;
  }

  /** Gives up the image that is under way. */
  drop(wasLate = false): void {
    const job = this.#job;
    this.#job = undefined;
    job?.work.return();
    if (job) this.#schedule.noteDropped(job.order, wasLate);
  }

  #outlook(headStart: number): Outlook | undefined {
    const plan = this.#plan;
    const focus = this.#focus;
    return plan && focus?.playhead && { ...focus, plan, playhead: focus.playhead, headStart };
  }

  #planFor({ timeline, time }: Playhead, size: Size): LiveZoomPlan {
    const known = this.#plans.get(timeline);
    const isUsable = known && serves(known.size, size) && known.secondsAhead(time) > -1;
    const plan = isUsable ? known : new LiveZoomPlan(timeline, size, time, false);
    this.#plans.set(timeline, plan);
    plan.trim(time);
    if (plan === this.#plan) return plan;
    const { ready } = this.#store;
    for (const level of plan.levels) if (level.image && !ready.includes(level.image.zoomImage)) level.image = undefined;
    return plan;
  }

  #levelsNow(): LiveZoomLevel[] {
    const playhead = this.#focus?.playhead;
    return playhead && this.#plan ? this.#plan.levels.filter((level) => secondsUntil(level, playhead) === 0) : [];
  }

  #hasImageNow(scene: Scene): boolean {
    return this.#levelsNow().some(({ image }) => image && image.zoomImage.fractal === fractalKey(scene));
  }

  #isUncovered({ scene, size }: Focus): boolean {
    return isSlow(scene, size) && !chooseSources(scene, size, this.#store.ready);
  }

  #nextOrder(): Order | undefined {
    const focus = this.#focus;
    if (!focus) return undefined;
    const { scene, size } = focus;
    const wantsView = isSlow(scene, size) && (this.#levelsNow().length === 0 || this.#isUncovered(focus));
    const forView = wantsView ? this.#schedule.forView(scene, size) : undefined;
    if (forView || (performance.now() < this.#idleUntil && !this.#isUncovered(focus))) return forView;
    const order = this.orderAhead(0);
    if (!order) this.#idleUntil = performance.now() + IDLE_TIME;
    return order;
  }

  #compute(zoomImage: ZoomImage): Work {
    const kept = this.#keptBeside(zoomImage);
    this.#store.keepOnly(kept);
    for (const level of this.#plan?.levels ?? [])
      if (level.image && !kept.includes(level.image.zoomImage)) level.image = undefined;
    return this.#store.compute(zoomImage, kept);
  }

  #bytesOf(zoomImage: ZoomImage): number {
    const bytes = this.#bytes.get(zoomImage) ?? this.#store.bytesOf(zoomImage);
    this.#bytes.set(zoomImage, bytes);
    return bytes;
  }

  /** As many images as the cache holds beside a new one, those that are needed soonest first. */
  #keptBeside(added: ZoomImage): ZoomImage[] {
    const { ready } = this.#store;
    const playhead = this.#focus?.playhead;
    const levels = playhead
      ? (this.#plan?.levels ?? []).toSorted((a, b) => secondsUntil(a, playhead) - secondsUntil(b, playhead))
      : [];
    const planned = levels.map(({ image }) => image?.zoomImage);
    const others = ready.filter((zoomImage) => !this.#passing.has(zoomImage)).reverse();
    let room = this.#limits.cacheBytes - this.#bytesOf(added);
    return [...new Set([...this.#inUse, ...this.#views, ...planned, ...others])].flatMap((zoomImage) => {
      if (!zoomImage || !ready.includes(zoomImage)) return [];
      room -= this.#bytesOf(zoomImage);
      return room >= 0 ? [zoomImage] : [];
    });
  }

  #dropIfStale(focus: Focus): void {
    const job = this.#job;
    if (!job) return;
    const { scene, size, playhead } = focus;
    const { zoomImage, level, isRefinement } = job.order;
    const isOfView = (): boolean =>
      zoomImage.fractal === fractalKey(scene) && coverage(overlay({ scene, size }, zoomImage), zoomImage.size) > 0.01;
    const hasMoved = (): boolean =>
      scene.center !== job.scene.center || scene.zoom !== job.scene.zoom || zoomImage.fractal !== fractalKey(scene);
    const due = level && playhead ? secondsUntil(level, playhead) : 0;
    const hasPassed = due > job.due;
    const isStale = level
      ? !playhead || ((hasPassed || job.plan !== this.#plan || this.#isUncovered(focus)) && !isOfView())
      : isRefinement && hasMoved();
    job.due = Math.min(job.due, due);
    if (isStale) this.drop(hasPassed && job.due === 0);
  }
}

import type { Pause, Work } from "../../gpu/gl/work.ts";
import { needsManyDraws } from "../../gpu/iterate/iterate-pass.ts";
import type { ZoomCache } from "../../gpu/zoom-cache/zoom-cache.ts";
import type { Size } from "../../math/geometry.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import type { ZoomImage, ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { coverage, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { isLandscape } from "../../values/landscape.ts";
import type { Playhead } from "../render/playhead.ts";
import { chooseSources, FULL_COVERAGE } from "./choose-sources.ts";
import { type LiveZoomLevel, LiveZoomPlan } from "./live-plan.ts";
import {
  type ImageRequest,
  LOOKAHEAD,
  type PlannedRequest,
  type ScheduleInput,
  secondsUntil,
  ZoomImageSchedule,
  type ZoomLimits,
} from "./schedule.ts";

/** The shot that zoom images are wanted for, in the current animation frame. */
export interface CurrentView {
  readonly scene: Scene;
  readonly size: Size;
  readonly playhead: Playhead | undefined;
  /** The milliseconds of work that one frame may take. */
  readonly frameBudget: number;
}

/** A zoom image that is being computed. */
interface Job {
  readonly request: ImageRequest;
  readonly work: Work;
  /** The scene and the plan that were current when the job began. */
  readonly scene: Scene;
  readonly plan: LiveZoomPlan | undefined;
  /** The lowest value so far of the seconds until the job's level is due. It rises once the level has passed. */
  due: number;
  /** The milliseconds that have been charged to the job. */
  spent: number;
}

/** The images of views that the user steered to are kept, up to this number, in case the user goes back. */
const VIEW_IMAGES_KEPT = 3;
/** After the schedule has had nothing to compute, it is not asked again for this many milliseconds. */
const IDLE_INTERVAL = 100;

/**
 * Whether images that were planned for one size reach the edges of a frame of another size. The shorter side sets the
 * scale.
 */
function coversSize(planned: Size, { width, height }: Size): boolean {
  const scale = Math.min(planned.width, planned.height) / Math.min(width, height);
  return width * scale <= planned.width + 2 && height * scale <= planned.height + 2;
}

/**
 * Computes zoom images a slice at a time, for the current view or for the levels ahead of the playhead, and decides
 * which stay in the cache.
 */
export class LiveZoomImages {
  readonly #cache: ZoomCache;
  readonly #limits: ZoomLimits;
  readonly #schedule: ZoomImageSchedule;
  #plans = new WeakMap<Timeline, LiveZoomPlan>();
  readonly #bytes = new WeakMap<ZoomImage, number>();
  #view: CurrentView | undefined;
  #plan: LiveZoomPlan | undefined;
  #job: Job | undefined;
  /** The job whose last slice has been issued, until the time for that slice is charged. */
  #justFinished: Job | undefined;
  #newest: ZoomImage | undefined;
  /** Images of views that belong to no level, with the newest first. */
  #viewImages: ZoomImage[] = [];
  /** Images that belong to no level, or have been replaced in theirs. They have no claim to spare room in the cache. */
  readonly #disposable = new WeakSet<ZoomImage>();
  /** The sources of the last two shots that were resampled. */
  #inUse: (ZoomImage | undefined)[] = [];
  #idleUntil = 0;

  constructor(cache: ZoomCache, limits: ZoomLimits) {
    this.#cache = cache;
    this.#limits = limits;
    this.#schedule = new ZoomImageSchedule(limits, (zoomImage) => this.#bytesOf(zoomImage));
  }

  /** The last image that was finished. When it changes, the frame on the screen may be improved. */
  get newest(): ZoomImage | undefined {
    return this.#newest;
  }

  get isWorking(): boolean {
    return this.#job !== undefined;
  }

  /** How full the cache is, from 0 to 1. */
  get cacheShare(): number {
    return this.#cache.ready.reduce((sum, zoomImage) => sum + this.#bytesOf(zoomImage), 0) / this.#limits.cacheBytes;
  }

  /** The share of the time that the image under way needs, or 0 if no image is under way. */
  get load(): number {
    return this.#job?.request.load ?? 0;
  }

  /** Milliseconds for a pixel of a resampled frame. This cost limits the images' density. */
  set resamplingCost(perPixel: number) {
    this.#schedule.resamplingCost = perPixel;
  }

  /** Starts a new plan that includes fast scenes too. The caller must probe their costs, or they get no images. */
  restartPlan({ timeline, time }: Playhead, size: Size): LiveZoomPlan {
    const plan = new LiveZoomPlan(timeline, size, time, true);
    this.#plans.set(timeline, plan);
    this.drop();
    return plan;
  }

  /**
   * Call once per animation frame. It extends the plan for at most `planningTime` milliseconds, and drops a stale job.
   */
  update(view: CurrentView, planningTime: number): void {
    const { playhead, size } = view;
    this.#view = view;
    this.#plan = playhead && this.#planFor(playhead, size);
    const until = performance.now() + planningTime;
    while (playhead && this.#plan && this.#plan.secondsAhead(playhead.time) < LOOKAHEAD && performance.now() < until)
      this.#plan.extend();
    this.#dropIfStale(view);
  }

  /** Charges time to the image whose last slice has just been issued, or else to the image under way. */
  charge(milliseconds: number): void {
    const justFinished = this.#justFinished;
    this.#justFinished = undefined;
    if (justFinished) this.#schedule.noteDone(justFinished.request, justFinished.spent + milliseconds);
    else if (this.#job) this.#job.spent += milliseconds;
  }

  /**
   * The zoom images to resample a scene from. Undefined if the scene is better iterated, or if there is no image for
   * it.
   */
  sourcesFor(scene: Scene, size: Size): ZoomSources | undefined {
    const { ready } = this.#cache;
    const needsImage = needsManyDraws(scene, size);
    if (!needsImage && !this.#hasImageNow(scene)) return undefined;
    const chosen = chooseSources(scene, size, ready);
    if (!needsImage && chosen?.share !== FULL_COVERAGE) return undefined;
    // While the fractal itself changes, no image matches, and the newest image of a view is the best that there is.
    const last = ready.find(
      (zoomImage) => zoomImage === this.#viewImages[0] && isLandscape(zoomImage.scene) === isLandscape(scene),
    );
    const sources = chosen ?? (last && { outer: last, inner: undefined, blend: 0, taps: 1 });
    // The previous call's sources stay in use too, since a transition has two shots.
    this.#inUse = [sources?.outer, sources?.inner, ...this.#inUse.slice(0, 2)];
    return sources;
  }

  /** The next image for the levels ahead, if the playhead will not move for `headStart` milliseconds. */
  requestAhead(headStart: number): PlannedRequest | undefined {
    const input = this.#scheduleInput(headStart);
    const request = input && this.#schedule.ahead(input);
    if (!input || !request?.level) return undefined;
    // An image must not evict an image that is due sooner, since it would soon be evicted in its turn.
    const due = secondsUntil(request.level, input.playhead);
    const kept = this.#keptWith(request.zoomImage);
    const isEvicted = (level: LiveZoomLevel): boolean =>
      level.image !== undefined && !kept.includes(level.image.zoomImage) && secondsUntil(level, input.playhead) < due;
    return input.plan.levels.some(isEvicted) ? undefined : request;
  }

  /** The levels ahead that would be sharper with a new image, if there were time for it. */
  levelsWorthComputing(): LiveZoomLevel[] {
    const input = this.#scheduleInput(1);
    return input ? this.#schedule.worthComputing(input) : [];
  }

  /**
   * Computes an image that is only for timing or for shader warm-up. It stays in the cache until the next image is
   * begun.
   */
  computeTemporary(zoomImage: ZoomImage): Work {
    this.#disposable.add(zoomImage);
    return this.#compute(zoomImage);
  }

  /** Begins the given request, or by default the most urgent. It does nothing while another image is under way. */
  begin(request = this.#job ? undefined : this.#nextRequest()): void {
    const view = this.#view;
    if (!request || !view || this.#job) return;
    const work = this.#compute(request.zoomImage);
    this.#job = { request, work, scene: view.scene, plan: this.#plan, due: Infinity, spent: 0 };
  }

  /** Issues one slice of the image under way, and returns why the work paused. Undefined once the image is finished. */
  advance(): Pause | undefined {
    const job = this.#job;
    if (!job) return undefined;
    // The job is put back only if it pauses, so that a job that ends or throws is not resumed.
    this.#job = undefined;
    const slice = job.work.next();
    if (!slice.done) {
      this.#job = job;
      return slice.value;
    }
    const { zoomImage, level, density } = job.request;
    this.#justFinished = job;
    this.#newest = zoomImage;
    const disposable = level ? level.image?.zoomImage : zoomImage;
    if (disposable) this.#disposable.add(disposable);
    if (level) level.image = { zoomImage, density };
    else this.#viewImages = [zoomImage, ...this.#viewImages].slice(0, VIEW_IMAGES_KEPT);
    return undefined;
  }

  /** Drops every image, for a change that no scene tells of. */
  forgetAll(): void {
    this.drop();
    this.#cache.keepOnly([]);
    this.#viewImages = [];
    this.#plans = new WeakMap();
  }

  /** Abandons the image under way. `wasLate` says that its level was over before the image was finished. */
  drop(wasLate = false): void {
    const job = this.#job;
    this.#job = undefined;
    job?.work.return();
    if (job) this.#schedule.noteDropped(job.request, wasLate);
  }

  #scheduleInput(headStart: number): ScheduleInput | undefined {
    const plan = this.#plan;
    const view = this.#view;
    return plan && view?.playhead && { ...view, plan, playhead: view.playhead, headStart };
  }

  #planFor({ timeline, time }: Playhead, size: Size): LiveZoomPlan {
    const known = this.#plans.get(timeline);
    const isUsable = known && coversSize(known.size, size) && known.secondsAhead(time) > -1;
    const plan = isUsable ? known : new LiveZoomPlan(timeline, size, time, false);
    this.#plans.set(timeline, plan);
    plan.trim(time);
    if (plan === this.#plan) return plan;
    // Images may have been evicted while another plan was current.
    const { ready } = this.#cache;
    for (const level of plan.levels) if (level.image && !ready.includes(level.image.zoomImage)) level.image = undefined;
    return plan;
  }

  #levelsNow(): LiveZoomLevel[] {
    const playhead = this.#view?.playhead;
    return playhead && this.#plan ? this.#plan.levels.filter((level) => secondsUntil(level, playhead) === 0) : [];
  }

  #hasImageNow(scene: Scene): boolean {
    return this.#levelsNow().some(({ image }) => image && image.zoomImage.fractal === fractalKey(scene));
  }

  /** Whether a view needs a zoom image, and no cached image covers any of it. */
  #isUncovered({ scene, size }: CurrentView): boolean {
    return needsManyDraws(scene, size) && !chooseSources(scene, size, this.#cache.ready);
  }

  #nextRequest(): ImageRequest | undefined {
    const view = this.#view;
    if (!view) return undefined;
    const { scene, size } = view;
    // The current view comes before the levels ahead if no level is planned for it, or if it has nothing to show.
    const wantsView = needsManyDraws(scene, size) && (this.#levelsNow().length === 0 || this.#isUncovered(view));
    const forView = wantsView ? this.#schedule.forView(scene, size) : undefined;
    if (forView || (performance.now() < this.#idleUntil && !this.#isUncovered(view))) return forView;
    const request = this.requestAhead(0);
    if (!request) this.#idleUntil = performance.now() + IDLE_INTERVAL;
    return request;
  }

  #compute(zoomImage: ZoomImage): Work {
    const kept = this.#keptWith(zoomImage);
    this.#cache.keepOnly(kept);
    for (const level of this.#plan?.levels ?? [])
      if (level.image && !kept.includes(level.image.zoomImage)) level.image = undefined;
    return this.#cache.compute(zoomImage, kept);
  }

  #bytesOf(zoomImage: ZoomImage): number {
    const bytes = this.#bytes.get(zoomImage) ?? this.#cache.bytesOf(zoomImage);
    this.#bytes.set(zoomImage, bytes);
    return bytes;
  }

  /**
   * The images to keep when one is added: as many as the cache has room for, starting with those that are needed
   * soonest.
   */
  #keptWith(added: ZoomImage): ZoomImage[] {
    const { ready } = this.#cache;
    const playhead = this.#view?.playhead;
    const levels =
      playhead && this.#plan?.levels.toSorted((a, b) => secondsUntil(a, playhead) - secondsUntil(b, playhead));
    const planned = levels?.map(({ image }) => image?.zoomImage) ?? [];
    const others = ready.filter((zoomImage) => !this.#disposable.has(zoomImage)).reverse();
    const byPriority = new Set([...this.#inUse, ...this.#viewImages, ...planned, ...others]);
    let room = this.#limits.cacheBytes - this.#bytesOf(added);
    return [...byPriority].flatMap((zoomImage) => {
      if (!zoomImage || !ready.includes(zoomImage)) return [];
      room -= this.#bytesOf(zoomImage);
      return room >= 0 ? [zoomImage] : [];
    });
  }

  /** Abandons the image under way if it will no longer be shown. */
  #dropIfStale(view: CurrentView): void {
    const job = this.#job;
    if (!job) return;
    const { scene, size, playhead } = view;
    const { zoomImage, level, isRefinement } = job.request;
    const isOfView = (): boolean =>
      zoomImage.fractal === fractalKey(scene) && coverage(overlay({ scene, size }, zoomImage), zoomImage.size) > 0.01;
    const hasMoved = (): boolean =>
      scene.center !== job.scene.center || scene.zoom !== job.scene.zoom || zoomImage.fractal !== fractalKey(scene);
    const due = level && playhead ? secondsUntil(level, playhead) : 0;
    const hasPassed = due > job.due;
    const isLevelUnwanted = (): boolean => hasPassed || job.plan !== this.#plan || this.#isUncovered(view);
    // An unwanted level's image is still finished if it shows part of the current view.
    const isStale = level ? !playhead || (isLevelUnwanted() && !isOfView()) : isRefinement && hasMoved();
    job.due = Math.min(job.due, due);
    if (isStale) this.drop(hasPassed && job.due === 0);
  }
}

import { itemAt } from "../../base/lists.ts";
import { pixelsIn, type Size } from "../../math/geometry.ts";
import { clamp, modulo } from "../../math/scalar.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import { imageOf, imageSizeOf } from "../../passes/zoom/region.ts";
import { rescaled, type ZoomImage, zoomImageOf } from "../../passes/zoom/zoom-image.ts";
import type { Scene } from "../../scene/parameters.ts";
import { isPowerOfTwo } from "../../shader/texture-sides.ts";
import { cameraOf, logPixelStep } from "../../values/camera.ts";
import type { Playhead } from "../render/playhead.ts";
import { allocateDensities, type LevelBudget, loadOf } from "./budget.ts";
import type { LiveZoomLevel, LiveZoomPlan } from "./live-plan.ts";

/** A zoom image that is worth computing now. */
export interface ImageRequest {
  readonly zoomImage: ZoomImage;
  /** The level that the image is for. Undefined for an image of the current view. */
  readonly level?: LiveZoomLevel;
  readonly density: number;
  /**
   * Whether the image only sharpens a view that already has an image. A change of the view then cancels the request.
   */
  readonly isRefinement: boolean;
  /** The share of the time that this image and those after it need, if all are to be ready when they are due. */
  readonly load: number;
}

export interface ZoomLimits {
  /** The bound on all the zoom images together. */
  readonly cacheBytes: number;
  /** The most samples in one zoom image. */
  readonly maxSamples: number;
  /** The most samples along a side of a zoom image. Undefined for no limit. */
  readonly maxSide?: number;
  /** Milliseconds for a pixel of a resampled frame, until that has been measured. */
  readonly resamplingCost: number;
  /** The samples in a frame that every level is given before any level gets more. */
  readonly minFrameSamples: number;
  /** The mean samples along a pixel of a resampled frame, past which an image is not made denser. */
  readonly maxFrameDensity: number;
}

/**
 * A request for a level ahead. `meanDensity` is the geometric mean of the densities planned for all the levels ahead.
 */
export type PlannedRequest = ImageRequest & { readonly meanDensity: number };

/** The state of playback from which the levels ahead are scheduled. */
export interface ScheduleInput {
  readonly plan: LiveZoomPlan;
  readonly playhead: Playhead;
  /** The canvas's size, which may have grown since the plan was made. */
  readonly size: Size;
  /** The milliseconds of work that one frame may take. */
  readonly frameBudget: number;
  /** The milliseconds until the playhead begins to move, all of which can go to zoom images. */
  readonly headStart: number;
}

/**
 * The largest share of the time that frames leave for zoom images, while the frames are iterated and while they are
 * resampled.
 */
export const MAX_BACKGROUND_SHARE = { iterated: 0.25, resampled: 0.45 };
/** The seconds ahead of the playhead for which zoom images are planned. */
export const LOOKAHEAD = 90;
/** The milliseconds to spend on the first, coarse image of a new view. */
const PREVIEW_TIME = 80;
const MIN_IMAGE_SAMPLES = 96 * 54;
/** The most samples in an image, in units of a frame's pixels. An offline render has about as many. */
const MAX_IMAGE_FRAMES = 6;
/** A scene that can be iterated in every frame is resampled only if that makes its frames this much denser. */
const GAIN_OVER_ITERATING = 1.15;
/** A level's image is computed again only if it would be this much denser. */
const WORTHWHILE_GAIN = 1.4;
/** However costly resampling is, a frame's density may reach this multiple of the minimum density. */
const MIN_HEADROOM = 1.8;
/** The share of the available time that is planned for, which leaves a margin for wrong estimates. */
const SAFE_SHARE = 0.85;
/**
 * The share of the cache for planned images. The rest is for the last frame's images, and for views that the user
 * steered to.
 */
const PLANNED_CACHE_SHARE = 0.92;
/** No image is begun for a level that ends within this many seconds. */
const MIN_TIME_LEFT = 0.15;

const viewKey = (scene: Scene, size: Size): string => JSON.stringify([fractalKey(scene), cameraOf(scene), size]);

/**
 * Whether any texture of an image would have a side that is a power of two; see src/shader/texture-sides.ts. An image's
 * field and its shaded images have the whole, a half or a quarter of each side.
 */
function hasPowerOfTwoSide({ width, height }: Size): boolean {
  return [width, height].some((side) => [1, 2, 4].some((part) => isPowerOfTwo(Math.ceil(side / part))));
}

/** A level's zoom image, at this density or a little more. */
export function liveImageOf({ region }: LiveZoomLevel, density: number): ZoomImage {
  let adjusted = density;
  while (hasPowerOfTwoSide(imageSizeOf(region, adjusted))) adjusted *= 1.005;
  return imageOf(region, adjusted);
}

/**
 * The timeline's seconds until a level is next on the screen, wrapping round at the end. 0 while it is on the screen.
 */
export function secondsUntil({ from, until }: LiveZoomLevel, { timeline, time }: Playhead): number {
  return time >= from && time < until ? 0 : modulo(from - time, timeline.duration);
}

/** Decides which zoom image to compute next, and at what density, so that all will be ready in time. */
export class ZoomImageSchedule {
  /** Milliseconds for a pixel of a frame that is resampled from four samples per pixel. */
  resamplingCost: number;
  readonly #limits: ZoomLimits;
  readonly #bytesOf: (zoomImage: ZoomImage) => number;
  /** Milliseconds per sample, averaged over the last few images. */
  #cost = 1 / 200;
  /** The running ratio of the images' real cost to the cost that their probes predicted. */
  #correction = 1;
  /** The last view that an image was requested for, and that image's resolution as a share of the canvas's. */
  #view: { readonly key: string; readonly scale: number } | undefined;

  constructor(limits: ZoomLimits, bytesOf: (zoomImage: ZoomImage) => number) {
    this.#limits = limits;
    this.resamplingCost = limits.resamplingCost;
    this.#bytesOf = bytesOf;
  }

  /** Whether the current view has been given an image at full resolution. */
  isSharp(scene: Scene, size: Size): boolean {
    return this.#view?.key === viewKey(scene, size) && this.#view.scale >= this.#maxScale(size);
  }

  /**
   * Updates the cost estimates from a finished image. `milliseconds` is the time that the image was granted, waits
   * included.
   */
  noteDone({ zoomImage, level }: ImageRequest, milliseconds: number): void {
    const cost = Math.max(milliseconds, 1) / pixelsIn(zoomImage.size);
    this.#cost = Math.sqrt(this.#cost * cost);
    if (!level?.probed) return;
    const error = cost / level.probed.perSample / this.#correction;
    const weight = clamp(milliseconds / 500, 0.25, 0.5);
    this.#correction *= error ** weight;
  }

  /** Call when an image is abandoned. If it was late, the cost estimates were too low. */
  noteDropped({ level }: ImageRequest, wasLate: boolean): void {
    if (!level) this.#view = undefined;
    if (!wasLate) return;
    this.#cost *= 2;
    this.#correction *= 1.5;
  }

  /**
   * The next image of the current view: first a quick preview, and then sharper images. Undefined once the view is
   * sharp.
   */
  forView(scene: Scene, size: Size): ImageRequest | undefined {
    if (this.isSharp(scene, size)) return undefined;
    const key = viewKey(scene, size);
    const full = zoomImageOf(scene, scene.center, size, logPixelStep(scene, size));
    const previousScale = this.#view?.key === key ? this.#view.scale : undefined;
    const previewScale = Math.sqrt(Math.max(PREVIEW_TIME / this.#cost, MIN_IMAGE_SAMPLES) / pixelsIn(full.size));
    let scale = Math.min(previousScale ? previousScale * 2.5 : previewScale, this.#maxScale(size));
    while (scale < 1 && hasPowerOfTwoSide(rescaled(full, scale).size)) scale *= 1.005;
    this.#view = { key, scale };
    return { zoomImage: rescaled(full, scale), density: scale, isRefinement: previousScale !== undefined, load: 1 };
  }

  /**
   * The request for the first level ahead that is to get a new image, if the cache has room for it beside those due
   * sooner.
   */
  ahead(input: ScheduleInput): PlannedRequest | undefined {
    const levels = this.#levelsAhead(input);
    if (levels.length === 0) return undefined;
    const budgets = this.#budgetsOf(levels, input);
    const minDensity = this.#minDensity(input.plan);
    const typicalImage = imageOf(itemAt(levels, levels.length - 1).region, 1);
    const bytesPerSample = this.#bytesOf(typicalImage) / pixelsIn(typicalImage.size);
    const cacheSamples = (PLANNED_CACHE_SHARE * this.#limits.cacheBytes) / bytesPerSample;
    const densities = allocateDensities(budgets, minDensity, cacheSamples);
    const index = densities.findIndex((density) => density > 0);
    const level = levels[index];
    if (!level) return undefined;
    const cachedBefore = budgets.slice(0, index).reduce((sum, { cachedSamples }) => sum + cachedSamples, 0);
    const samples = pixelsIn(level.region.size);
    const allocated = itemAt(densities, index);
    if (index > 0 && cachedBefore + samples * allocated ** 2 > cacheSamples) return undefined;
    const density = Math.max(allocated, Math.sqrt(MIN_IMAGE_SAMPLES / samples));
    const planned = densities
      .map((each, levelIndex) => each || levels[levelIndex]?.image?.density)
      .filter((each) => each !== undefined);
    const meanDensity = Math.exp(planned.reduce((sum, each) => sum + Math.log(each), 0) / planned.length);
    const load = loadOf(budgets, densities);
    return { zoomImage: liveImageOf(level, density), level, density, meanDensity, load, isRefinement: false };
  }

  /** The levels ahead that a new image would improve, if there were time for it. */
  worthComputing(input: ScheduleInput): LiveZoomLevel[] {
    const levels = this.#levelsAhead(input);
    const budgets = this.#budgetsOf(levels, input);
    return levels.filter((_, index) => itemAt(budgets, index).minUsefulDensity <= itemAt(budgets, index).maxDensity);
  }

  #minDensity(plan: LiveZoomPlan): number {
    return Math.sqrt(this.#limits.minFrameSamples / pixelsIn(plan.size));
  }

  #maxScale(size: Size): number {
    return Math.min(Math.sqrt(this.#limits.maxSamples / pixelsIn(size)), 1);
  }

  /** The highest density at which a region's image fits in a texture, with room for its margins. */
  #densityThatFits({ width, height }: Size): number {
    return (0.95 * (this.#limits.maxSide ?? Infinity)) / Math.max(width, height);
  }

  /** The levels within the lookahead that may get an image, in the order in which they are due. */
  #levelsAhead({ plan, playhead, headStart }: ScheduleInput): LiveZoomLevel[] {
    const { time, loops } = playhead;
    const isAhead = (level: LiveZoomLevel): boolean => {
      const seconds = secondsUntil(level, playhead);
      if (seconds === 0) return headStart > 0 || level.until - time > MIN_TIME_LEFT;
      return seconds < LOOKAHEAD && (level.from > time || loops === true);
    };
    return plan.levels
      .filter((level) => (level.needsManyDraws || level.probed) && isAhead(level))
      .sort((a, b) => secondsUntil(a, playhead) - secondsUntil(b, playhead));
  }

  #budgetsOf(
    levels: readonly LiveZoomLevel[],
    { plan, playhead, size, frameBudget, headStart }: ScheduleInput,
  ): LevelBudget[] {
    const millisecondsIn = (seconds: number): number => (1000 * seconds) / (playhead.rate ?? 1);
    // The factor by which the canvas has grown since the plan was made.
    const growth = Math.min(size.width, size.height) / Math.min(plan.size.width, plan.size.height);
    const maxSamples = Math.min(this.#limits.maxSamples, MAX_IMAGE_FRAMES * pixelsIn(plan.size) * growth ** 2);
    /**
     * The density of a frame of four samples per pixel that costs `perPixel` milliseconds a pixel, and leaves a share
     * `reserve` of its time.
     */
    const affordableDensity = (perPixel: number, reserve: number): number =>
      2 * Math.min(Math.sqrt((frameBudget * (1 - reserve)) / perPixel / pixelsIn(plan.size)), growth);
    const minDensity = this.#minDensity(plan);
    const frameScale = affordableDensity(this.resamplingCost, MAX_BACKGROUND_SHARE.iterated) / 2;
    const resampledDensity = Math.max(this.#limits.maxFrameDensity * frameScale, MIN_HEADROOM * minDensity);
    // The milliseconds of resampled frames before each level. Those frames leave more time for zoom images.
    let resampledFor = 0;
    return levels.map((level) => {
      const { from, until, region, image, needsManyDraws, probed } = level;
      const samples = pixelsIn(region.size);
      const due = secondsUntil(level, playhead);
      const shownFor = millisecondsIn(until - (due === 0 ? playhead.time : from));
      // A level that is already on the screen is given half of its remaining time, up to a limit.
      const wait = due > 0 || headStart > 0 ? millisecondsIn(due) : Math.min(shownFor / 2, image ? 4000 : 500);
      const { iterated, resampled } = MAX_BACKGROUND_SHARE;
      const reserved = iterated * wait + (resampled - iterated) * Math.min(resampledFor, wait);
      const budgetUntilDue = SAFE_SHARE * (headStart + reserved);
      if (needsManyDraws || image) resampledFor += shownFor;
      // On average, a level's frames are denser than its deepest frame by about the fourth root of the region's area in
      // frames.
      const meanGain = (samples / pixelsIn(plan.size)) ** 0.25;
      const iteratedDensity = affordableDensity(probed?.perPixel ?? Infinity, MAX_BACKGROUND_SHARE.iterated);
      // A fast scene must have an image too if its iterated frames would fall below the minimum density.
      const isNeeded = needsManyDraws || iteratedDensity < Math.min(minDensity, growth);
      return {
        samples,
        cost: probed ? probed.perSample * this.#correction : this.#cost,
        shownFor,
        dueIn: wait,
        budgetUntilDue,
        budgetUntilOver: budgetUntilDue + SAFE_SHARE * MAX_BACKGROUND_SHARE.resampled * shownFor,
        cachedSamples: image ? pixelsIn(image.zoomImage.size) : 0,
        minUsefulDensity: Math.max(
          WORTHWHILE_GAIN * (image?.density ?? 0),
          isNeeded ? 0 : (GAIN_OVER_ITERATING * iteratedDensity) / meanGain,
        ),
        // Each frame shades the samples that it shows, so a denser image would leave too little time for its pixels.
        maxDensity: Math.min(
          Math.sqrt(maxSamples / samples),
          resampledDensity / meanGain,
          this.#densityThatFits(region.size),
        ),
      };
    });
  }
}

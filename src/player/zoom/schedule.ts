import { itemAt } from "../../base/lists.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp, modulo } from "../../math/scalar.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import { imageOf, imageSizeOf } from "../../passes/zoom/region.ts";
import { pixelsOf, rescaled, type ZoomImage, zoomImageOf } from "../../passes/zoom/zoom-image.ts";
import type { Scene } from "../../scene/parameters.ts";
import { isPowerOfTwo } from "../../shader/texture-sides.ts";
import { cameraOf, logPixelStep } from "../../values/camera.ts";
import type { Playhead } from "../render/playhead.ts";
import { type Demand, loadOf, shareTime } from "./budget.ts";
import type { LiveZoomLevel, LiveZoomPlan } from "./live-plan.ts";

/** A zoom image that is worth computing now. */
export interface Order {
  readonly zoomImage: ZoomImage;
  /** Undefined for an image of the view as it is. */
  readonly level?: LiveZoomLevel;
  readonly density: number;
  /** It only sharpens a view that has an image, so a change of the view ends it. */
  readonly isRefinement: boolean;
  /** The share of the time that it needs, with the images after it, if all are to be done when they are due. */
  readonly load: number;
}

export interface ZoomLimits {
  /** The bound on all the zoom images together. */
  readonly cacheBytes: number;
  /** Samples in one zoom image. */
  readonly mostSamples: number;
  /** Milliseconds for a pixel of a resampled frame, until that has been measured. */
  readonly resamplingCost: number;
  /** Samples in a frame that every level is given before any gets more. */
  readonly leastSamples: number;
  /** Samples along a pixel of a resampled frame, on average, past which an image is not made denser. */
  readonly mostSamplesAlongPixel: number;
}

/** The next image for a level ahead, and the density that the levels ahead are set to have, in the geometric mean. */
export type PlannedOrder = Order & { readonly meanDensity: number };

/** What a choice among the levels ahead rests on. */
export interface Outlook {
  readonly plan: LiveZoomPlan;
  readonly playhead: Playhead;
  /** The canvas, which may have grown since the plan was made. */
  readonly size: Size;
  /** Milliseconds of work in one frame, and before the playhead begins to move. */
  readonly frameBudget: number;
  readonly headStart: number;
}

/** The largest share of the time that frames leave for zoom images, while they are iterated and while they are resampled. */
export const RESERVE = { iterated: 0.25, resampled: 0.45 };
/** Seconds ahead of the playhead over which the time is shared. */
export const HORIZON = 90;
/** Milliseconds for the first image of a new view. */
const DRAFT_TIME = 80;
const FEWEST_SAMPLES = 96 * 54;
/** An image's samples, in frames: about those of a recording. */
const MOST_FRAMES = 6;
/** A scene that can be iterated in every frame is resampled only if that is this much denser. */
const GAIN_OVER_ITERATING = 1.15;
/** An image is drawn again only if it would be this much denser. */
const WORTHWHILE_GAIN = 1.4;
/** However dear resampling is, a frame may have this much more than the least density. */
const LEAST_HEADROOM = 1.8;
/** Of the time until an image is due, the share to plan for. */
const SAFE_SHARE = 0.85;
/** The rest of the cache is for the images of the last frame, and of views that were reached by hand. */
const PLANNED_CACHE_SHARE = 0.92;
/** Seconds. A level that ends sooner is not begun. */
const TOO_LATE = 0.15;

const viewKey = (scene: Scene, size: Size): string => JSON.stringify([fractalKey(scene), cameraOf(scene), size]);

/** An image's field and its shaded forms have sides of a half or a quarter of its own. */
function isAwkward({ width, height }: Size): boolean {
  return [width, height].some((side) => [1, 2, 4].some((part) => isPowerOfTwo(Math.ceil(side / part))));
}

/** A level's image, at this density or a little more. */
export function liveImageOf({ region }: LiveZoomLevel, density: number): ZoomImage {
  let own = density;
  while (isAwkward(imageSizeOf(region, own))) own *= 1.005;
  return imageOf(region, own);
}

/** Seconds of the timeline until a level is next on the screen, going round at the end. */
export function secondsUntil({ from, until }: LiveZoomLevel, { timeline, time }: Playhead): number {
  return time >= from && time < until ? 0 : modulo(from - time, timeline.duration);
}

/** Decides which zoom image to compute next, and at what size all will be done in time. */
export class ZoomImageSchedule {
  /** Milliseconds for a pixel of a frame that is resampled from four samples for each. */
  resamplingCost: number;
  readonly #limits: ZoomLimits;
  readonly #bytesOf: (zoomImage: ZoomImage) => number;
  /** Milliseconds a sample in the last few images, and how that compares with what their probes took. */
  #cost = 1 / 200;
  #correction = 1;
  #view: { readonly key: string; readonly scale: number } | undefined;

  constructor(limits: ZoomLimits, bytesOf: (zoomImage: ZoomImage) => number) {
    this.#limits = limits;
    this.resamplingCost = limits.resamplingCost;
    this.#bytesOf = bytesOf;
  }

  /** Whether the view as it is has an image at full size. */
  isSharp(scene: Scene, size: Size): boolean {
    return this.#view?.key === viewKey(scene, size) && this.#view.scale >= this.#largestScale(size);
  }

  /** `milliseconds` is the image's share of the time that went by, waits included. */
  noteDone({ zoomImage, level }: Order, milliseconds: number): void {
    const cost = Math.max(milliseconds, 1) / pixelsOf(zoomImage);
    this.#cost = Math.sqrt(this.#cost * cost);
    if (!level?.probed) return;
    this.#correction *= (cost / level.probed.perSample / this.#correction) ** clamp(milliseconds / 500, 0.25, 0.5);
  }

  noteDropped({ level }: Order, wasLate: boolean): void {
    if (!level) this.#view = undefined;
    if (!wasLate) return;
    this.#cost *= 2;
    this.#correction *= 1.5;
  }

  forView(scene: Scene, size: Size): Order | undefined {
    if (this.isSharp(scene, size)) return undefined;
    const key = viewKey(scene, size);
    const full = zoomImageOf(scene, scene.center, size, logPixelStep(scene, size));
    const before = this.#view?.key === key ? this.#view.scale : undefined;
    const draft = Math.sqrt(Math.max(DRAFT_TIME / this.#cost, FEWEST_SAMPLES) / pixelsOf(full));
    let scale = Math.min(before ? before * 2.5 : draft, this.#largestScale(size));
    while (scale < 1 && isAwkward(rescaled(full, scale).size)) scale *= 1.005;
    this.#view = { key, scale };
    return { zoomImage: rescaled(full, scale), density: scale, isRefinement: before !== undefined, load: 1 };
  }

  /** The first level ahead that is to be drawn, if the cache has room for it beside those that are due sooner. */
  ahead(outlook: Outlook): PlannedOrder | undefined {
    const levels = this.#levelsAhead(outlook);
    if (levels.length === 0) return undefined;
    const demands = this.#demandsOf(levels, outlook);
    const floor = Math.sqrt(this.#limits.leastSamples / pixelsOf(outlook.plan));
    const sample = imageOf(itemAt(levels, levels.length - 1).region, 1);
    const bytesPerSample = this.#bytesOf(sample) / pixelsOf(sample);
    const cacheSamples = (PLANNED_CACHE_SHARE * this.#limits.cacheBytes) / bytesPerSample;
    const densities = shareTime(demands, floor, cacheSamples);
    const index = densities.findIndex((density) => density > 0);
    const level = levels[index];
    if (!level) return undefined;
    const cachedBefore = demands.slice(0, index).reduce((sum, { cachedSamples }) => sum + cachedSamples, 0);
    if (index > 0 && cachedBefore + pixelsOf(level.region) * itemAt(densities, index) ** 2 > cacheSamples)
      return undefined;
    const density = Math.max(densities[index] ?? 0, Math.sqrt(FEWEST_SAMPLES / pixelsOf(level.region)));
    const planned = densities
      .map((each, place) => each || levels[place]?.image?.density)
      .filter((each) => each !== undefined);
    const meanDensity = Math.exp(planned.reduce((sum, each) => sum + Math.log(each), 0) / planned.length);
    const load = loadOf(demands, densities);
    return { zoomImage: liveImageOf(level, density), level, density, meanDensity, load, isRefinement: false };
  }

  worthDrawing(outlook: Outlook): LiveZoomLevel[] {
    const levels = this.#levelsAhead(outlook);
    const demands = this.#demandsOf(levels, outlook);
    return levels.filter((_, index) => itemAt(demands, index).leastUseful <= itemAt(demands, index).mostDensity);
  }

  #largestScale(size: Size): number {
    return Math.min(Math.sqrt(this.#limits.mostSamples / pixelsOf({ size })), 1);
  }

  #levelsAhead({ plan, playhead, headStart }: Outlook): LiveZoomLevel[] {
    const { time, loops } = playhead;
    const isAhead = (level: LiveZoomLevel): boolean => {
      const seconds = secondsUntil(level, playhead);
      if (seconds === 0) return headStart > 0 || level.until - time > TOO_LATE;
      return seconds < HORIZON && (level.from > time || loops === true);
    };
    return plan.levels
      .filter((level) => (level.isSlow || level.probed) && isAhead(level))
      .sort((a, b) => secondsUntil(a, playhead) - secondsUntil(b, playhead));
  }

  #demandsOf(levels: readonly LiveZoomLevel[], { plan, playhead, size, frameBudget, headStart }: Outlook): Demand[] {
    const millisecondsIn = (seconds: number): number => (1000 * seconds) / (playhead.rate ?? 1);
    const growth = Math.min(size.width, size.height) / Math.min(plan.size.width, plan.size.height);
    const mostSamples = Math.min(this.#limits.mostSamples, MOST_FRAMES * pixelsOf(plan) * growth ** 2);
    /** The density of a frame of four samples a pixel that costs so much for each pixel, and leaves this reserve. */
    const affordable = (perPixel: number, reserve: number): number =>
      2 * Math.min(Math.sqrt((frameBudget * (1 - reserve)) / perPixel / pixelsOf(plan)), growth);
    const floor = Math.sqrt(this.#limits.leastSamples / pixelsOf(plan));
    const frameScale = affordable(this.resamplingCost, RESERVE.iterated) / 2;
    const resampled = Math.max(this.#limits.mostSamplesAlongPixel * frameScale, LEAST_HEADROOM * floor);
    let resampledFor = 0;
    return levels.map((level) => {
      const { from, until, region, image, isSlow, probed } = level;
      const samples = pixelsOf(region);
      const due = secondsUntil(level, playhead);
      const shownFor = millisecondsIn(until - (due === 0 ? playhead.time : from));
      // One that is late has half of what is left of it, within reason.
      const wait = due > 0 || headStart > 0 ? millisecondsIn(due) : Math.min(shownFor / 2, image ? 4000 : 500);
      const reserved = RESERVE.iterated * wait + (RESERVE.resampled - RESERVE.iterated) * Math.min(resampledFor, wait);
      const supply = SAFE_SHARE * (headStart + reserved);
      if (isSlow || image) resampledFor += shownFor;
      // A level's frames are denser than its deepest by about the fourth root of its area.
      const meanGain = (samples / pixelsOf(plan)) ** 0.25;
      const iterated = affordable(probed?.perPixel ?? Infinity, RESERVE.iterated);
      const isNeeded = isSlow || iterated < Math.min(floor, growth);
      return {
        samples,
        cost: probed ? probed.perSample * this.#correction : this.#cost,
        shownFor,
        dueIn: wait,
        supply,
        supplyUntilOver: supply + SAFE_SHARE * RESERVE.resampled * shownFor,
        cachedSamples: image ? pixelsOf(image.zoomImage) : 0,
        leastUseful: Math.max(
          WORTHWHILE_GAIN * (image?.density ?? 0),
          isNeeded ? 0 : (GAIN_OVER_ITERATING * iterated) / meanGain,
        ),
        // Each frame shades the samples that it shows, so a denser image would leave too little time for its pixels.
        mostDensity: Math.min(Math.sqrt(mostSamples / samples), resampled / meanGain),
      };
    });
  }
}

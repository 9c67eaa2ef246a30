import { itemAt } from "../../base/lists.ts";
import { log10 } from "../../math/exact.ts";
import { pixelsIn, type Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import { coverage, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { isLandscape } from "../../values/landscape.ts";
import { isProjected } from "../../values/projection.ts";
import { fractalKey } from "../iterate/field.ts";
import { kernelFor } from "../iterate/kernel.ts";
import { imageOf, imageSizeOf, regionHolding } from "./region.ts";
import type { ZoomImage, ZoomSources } from "./zoom-image.ts";

/** A run of frames in which the fractal holds still and the zoom stays within one interval, usually one doubling. */
export interface ZoomLevel {
  /** Frame numbers. `end` is exclusive. */
  readonly first: number;
  readonly end: number;
  /** The number of the zoom's interval, which rises by 1 from each level of a dive to the next. */
  readonly depth: number;
  /** Undefined where iterating each frame is cheaper than resampling. */
  readonly zoomImage: ZoomImage | undefined;
}

export interface ZoomPlanOptions {
  readonly size: Size;
  readonly fps: number;
  readonly samples: number;
}

/** The limits on a zoom image are the same for every GPU, so that a clip does not depend on the machine. */
const MAX_IMAGE_PIXELS = 40e6;
const MAX_IMAGE_SIDE = 8192;
/** A zoom level ends at each multiple of this many frames, which bounds the search for its ends. */
const MAX_LEVEL_FRAMES = 4096;
/** A zoom image must cost less than this share of the frames that it serves. */
const WORTHWHILE_SHARE = 0.5;
/** A pixel that takes at most this many iterations of z² + c costs no more to iterate than to resample. */
const WORTHWHILE_STEPS = 8000;
/** The deepest zoom image of a dive is this much denser, since no finer image fades in over it. */
const LAST_LEVEL_DENSITY_GAIN = 1.4;
/** The lowest density of a zoom image. A frame falls to it only at its edge, just before the next image takes over. */
const MIN_DENSITY = 0.9;
/** A zoom level of this many frames is long enough to justify any zoom image of a straight dive. */
const ENOUGH_FRAMES = 16;
const LEVELS_CACHED = 8;

const log2Zoom = ({ zoom }: Scene): number => log10(zoom) * Math.log2(10);

/**
 * Plans the zoom images of an offline render, one for each zoom level. The plan depends only on the timeline's frames,
 * counted from 0, so a frame is the same wherever a render begins.
 */
export class ZoomPlan {
  readonly #timeline: Timeline;
  readonly #options: ZoomPlanOptions;
  /** A zoom image's samples along a pixel of its deepest frame. Most of every frame has twice as many. */
  readonly #density: number;
  /** Zoom levels in a doubling of the zoom: 1, or 2 or 4 where the images would otherwise be too large. */
  readonly #levelsPerOctave: number;
  /** The most recently used level comes first. */
  #recentLevels: ZoomLevel[] = [];

  constructor(timeline: Timeline, options: ZoomPlanOptions) {
    const { size, samples } = options;
    this.#timeline = timeline;
    this.#options = options;
    this.#density = Math.max(Math.sqrt(samples / 2), MIN_DENSITY);
    const fitsWith = (levelsPerOctave: number): boolean => {
      const scale = this.#density * 2 ** (1 / levelsPerOctave) * 1.02;
      return fits({ width: size.width * scale, height: size.height * scale });
    };
    this.#levelsPerOctave = [1, 2].find(fitsWith) ?? 4;
  }

  zoomLevelAt(time: number): ZoomLevel {
    return this.#zoomLevelOf(Math.floor(time * this.#options.fps + 1e-6));
  }

  /** The zoom images to resample a frame from, or undefined if the frame is to be iterated. */
  sourcesAt(time: number, scene: Scene, subframes: readonly Scene[] = []): ZoomSources | undefined {
    const zoomLevel = this.zoomLevelAt(time);
    const outer = zoomLevel.zoomImage;
    const { size } = this.#options;
    // The time may lie between two planned frames, and beyond a cut.
    if (outer?.fractal !== fractalKey(scene)) return undefined;
    const frameOverlay = overlay({ scene, size }, outer);
    if (coverage(frameOverlay, outer.size) < 0.9999 || frameOverlay.density < 0.9 * this.#density) return undefined;
    // A subframe across a loop's seam may show more than any frame does.
    const isCovered = (subframe: Scene): boolean =>
      coverage(overlay({ scene: subframe, size }, outer), outer.size) > 0.999;
    if (!subframes.every(isCovered)) return undefined;

    // The inner image is that of the next deeper level, which comes later in a zoom in and earlier in a zoom out.
    const position = time * this.#options.fps;
    const isNearerToStart = position - zoomLevel.first < zoomLevel.end - position;
    const neighbours = [zoomLevel.end, zoomLevel.first - 1].filter((frame) => frame >= 0);
    const inner = (isNearerToStart ? neighbours.reverse() : neighbours)
      .filter((frame) => this.#depthOf(this.#sceneOf(frame)) === zoomLevel.depth + 1)
      .map((frame) => this.#zoomLevelOf(frame).zoomImage)
      .find((zoomImage) => zoomImage?.fractal === outer.fractal);
    const blend = clamp(log2Zoom(scene) * this.#levelsPerOctave - zoomLevel.depth, 0, 1);
    return { outer, inner, blend, taps: Math.max(Math.ceil(this.#density), 2) };
  }

  #sceneOf(frame: number): Scene {
    return sceneAt(this.#timeline, frame / this.#options.fps);
  }

  #depthOf(scene: Scene): number {
    return Math.floor(log2Zoom(scene) * this.#levelsPerOctave);
  }

  #zoomLevelOf(frame: number): ZoomLevel {
    const zoomLevel = this.#recentLevels.find(({ first, end }) => frame >= first && frame < end) ?? this.#plan(frame);
    const others = this.#recentLevels.filter((other) => other !== zoomLevel);
    this.#recentLevels = [zoomLevel, ...others].slice(0, LEVELS_CACHED);
    return zoomLevel;
  }

  /** Finds the zoom level that contains a frame, by searching both ways for its ends. */
  #plan(frame: number): ZoomLevel {
    const frameScene = this.#sceneOf(frame);
    const depth = this.#depthOf(frameScene);
    const fractal = fractalKey(frameScene);
    const searchStart = frame - (frame % MAX_LEVEL_FRAMES);
    const { duration, loop } = this.#timeline;
    const timelineEnd = loop ? Infinity : Math.ceil(duration * this.#options.fps) + 1;
    const searchEnd = Math.min(searchStart + MAX_LEVEL_FRAMES, timelineEnd);
    if (frame >= searchEnd) return { first: frame, end: frame + 1, depth, zoomImage: undefined };

    const scenesOfLevel = (direction: 1 | -1): Scene[] => {
      const scenes: Scene[] = [];
      for (let other = frame + direction; other >= searchStart && other < searchEnd; other += direction) {
        const scene = this.#sceneOf(other);
        if (this.#depthOf(scene) !== depth || fractalKey(scene) !== fractal) break;
        scenes.push(scene);
      }
      return scenes;
    };
    const before = scenesOfLevel(-1).reverse();
    const scenes = [...before, frameScene, ...scenesOfLevel(1)];
    const first = frame - before.length;
    const end = first + scenes.length;
    const adjacent = [Math.max(first - 1, 0), end].map((other) => this.#sceneOf(other));
    return { first, end, depth, zoomImage: this.#zoomImageFor(scenes, adjacent, depth, fractal) };
  }

  /**
   * Whether a scene is costly enough to resample. It is judged at the timeline's greatest zoom, so that a dive does not
   * change in sharpness part of the way down.
   */
  #isCostly(frameScene: Scene): boolean {
    const { size, samples } = this.#options;
    const zooms = [frameScene.zoom, ...(this.#timeline.tracks.zoom ?? []).map(({ value }) => value)];
    const scene = { ...frameScene, zoom: zooms.reduce((a, b) => (log10(a) > log10(b) ? a : b)) };
    const { deepRequest, stepCost } = kernelFor(scene, size, "picture", "floats");
    return deepRequest !== undefined || iterationLimit(scene) * stepCost * samples >= WORTHWHILE_STEPS;
  }

  /** The zoom image for a level's scenes, if that saves time. `adjacent` has the frames on either side of the level. */
  #zoomImageFor(
    scenes: readonly Scene[],
    adjacent: readonly Scene[],
    depth: number,
    fractal: string,
  ): ZoomImage | undefined {
    const { size, samples } = this.#options;
    // A fractal that changes has a zoom level for each frame, and nothing to reuse. A very fast dive has one-frame
    // levels too, but is still resampled.
    const continuesDive = (scene: Scene): boolean => fractalKey(scene) === fractal && this.#depthOf(scene) !== depth;
    if (scenes.length === 1 && !adjacent.some(continuesDive)) return undefined;
    const log2Zooms = scenes.map(log2Zoom);
    const deepest = itemAt(scenes, log2Zooms.indexOf(Math.max(...log2Zooms)));
    // A zoom image is wider than its frames, which in a projection would make it another picture.
    // A landscape's zoom images are too coarse away from their middle for a recording.
    if (isProjected(deepest) || scenes.some(isLandscape) || !this.#isCostly(deepest)) return undefined;

    // The region takes in the adjacent frames too, for the subframes that lie between two levels.
    const region = regionHolding({ scene: deepest, size }, scenes, adjacent);
    const spanned = [...log2Zooms, ...region.optionalScenes.map(log2Zoom)];
    const levelsSpanned = (Math.max(...spanned) - Math.min(...spanned)) * this.#levelsPerOctave;
    if (levelsSpanned === 0) return undefined;
    // The short level at either end of a dive is judged by the dive's speed, since a change of sharpness there would show.
    const framesPerLevel = Math.min((spanned.length - 1) / levelsSpanned, ENOUGH_FRAMES);
    const frames = Math.max(scenes.length, framesPerLevel);
    const maxPixels = WORTHWHILE_SHARE * frames * samples * pixelsIn(size);

    const isLast = !adjacent.some((scene) => this.#depthOf(scene) > depth);
    for (const density of [this.#density * (isLast ? LAST_LEVEL_DENSITY_GAIN : 1), this.#density]) {
      const imageSize = imageSizeOf(region, density);
      if (fits(imageSize) && pixelsIn(imageSize) <= maxPixels) return imageOf(region, density);
    }
    return undefined;
  }
}

function fits({ width, height }: Size): boolean {
  return width * height <= MAX_IMAGE_PIXELS && Math.max(width, height) <= MAX_IMAGE_SIDE;
}

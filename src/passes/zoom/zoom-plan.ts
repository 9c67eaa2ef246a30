import { itemAt } from "../../base/lists.ts";
import { log10 } from "../../math/exact.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import { coverage, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { fractalKey } from "../iterate/field.ts";
import { kernelFor } from "../iterate/kernel.ts";
import { imageOf, imageSizeOf, regionHolding } from "./region.ts";
import { pixelsOf, type ZoomImage, type ZoomSources } from "./zoom-image.ts";

/** The frames in which the fractal holds still and the zoom stays within one step of the zoom plan. */
export interface ZoomLevel {
  /** Frame numbers. `end` is the first that is not in it. */
  readonly first: number;
  readonly end: number;
  readonly step: number;
  /** Undefined where resampling would not pay. */
  readonly zoomImage: ZoomImage | undefined;
}

export interface ZoomPlanOptions {
  readonly size: Size;
  readonly fps: number;
  readonly samples: number;
}

/** Bounds on a zoom image, which are the same for every GPU, so that a clip is too. */
const MOST_PIXELS = 40e6;
const LONGEST_SIDE = 8192;
/** A zoom level ends at each multiple of this many frames, which bounds the search for its ends. */
const LONGEST_ZOOM_LEVEL = 4096;
/** A zoom image must cost less than this share of the frames that it serves. */
const WORTHWHILE_SHARE = 0.5;
/** With a lower limit on the plain steps for a pixel, iterating it costs no more than resampling. */
const WORTHWHILE_STEPS = 8000;
/** The deepest zoom image of a dive has no finer one to help it. */
const LAST_ZOOM_LEVEL_DENSITY = 1.4;
/** Reached only at the very edge of a frame, and only just before the next zoom image takes over. */
const LEAST_DENSITY = 0.9;
/** A zoom level of this many frames pays for any zoom image of a straight dive. */
const ENOUGH_FRAMES = 16;
const ZOOM_LEVELS_KEPT = 8;

const log2Zoom = ({ zoom }: Scene): number => log10(zoom) * Math.log2(10);

/**
 * Plans the zoom images of a timeline's dives, one for each doubling of the zoom. The plan rests on the timeline's own
 * frames from 0 on, so a frame is the same wherever a recording begins.
 */
export class ZoomPlan {
  readonly #timeline: Timeline;
  readonly #options: ZoomPlanOptions;
  /** A zoom image's samples along a pixel of its deepest frame. Most of every frame has twice as many. */
  readonly #density: number;
  readonly #levelsPerOctave: number;
  #zoomLevels: ZoomLevel[] = [];

  constructor(timeline: Timeline, options: ZoomPlanOptions) {
    const { size, samples } = options;
    this.#timeline = timeline;
    this.#options = options;
    this.#density = Math.max(Math.sqrt(samples / 2), LEAST_DENSITY);
    const fitsWith = (steps: number): boolean => {
      const scale = this.#density * 2 ** (1 / steps) * 1.02;
      return fits({ width: size.width * scale, height: size.height * scale });
    };
    this.#levelsPerOctave = [1, 2].find(fitsWith) ?? 4;
  }

  zoomLevelAt(time: number): ZoomLevel {
    return this.#zoomLevelOf(Math.floor(time * this.#options.fps + 1e-6));
  }

  /** Undefined for a frame that is to be iterated. */
  sourcesAt(time: number, scene: Scene): ZoomSources | undefined {
    const zoomLevel = this.zoomLevelAt(time);
    const outer = zoomLevel.zoomImage;
    const { size } = this.#options;
    // Between two of the timeline's frames there may be a cut.
    if (outer?.fractal !== fractalKey(scene)) return undefined;
    const placed = overlay({ scene, size }, outer);
    if (coverage(placed, outer.size) < 0.9999 || placed.density < 0.9 * this.#density) return undefined;

    const toStart = time * this.#options.fps - zoomLevel.first < zoomLevel.end - time * this.#options.fps;
    const neighbours = [zoomLevel.end, zoomLevel.first - 1].filter((frame) => frame >= 0);
    const inner = (toStart ? neighbours.reverse() : neighbours)
      .filter((frame) => this.#stepOf(this.#sceneOf(frame)) === zoomLevel.step + 1)
      .map((frame) => this.#zoomLevelOf(frame).zoomImage)
      .find((zoomImage) => zoomImage?.fractal === outer.fractal);
    const blend = clamp(log2Zoom(scene) * this.#levelsPerOctave - zoomLevel.step, 0, 1);
    return { outer, inner, blend, taps: Math.max(Math.ceil(this.#density), 2) };
  }

  #sceneOf(frame: number): Scene {
    return sceneAt(this.#timeline, frame / this.#options.fps);
  }

  #stepOf(scene: Scene): number {
    return Math.floor(log2Zoom(scene) * this.#levelsPerOctave);
  }

  #zoomLevelOf(frame: number): ZoomLevel {
    const zoomLevel = this.#zoomLevels.find(({ first, end }) => frame >= first && frame < end) ?? this.#plan(frame);
    this.#zoomLevels = [zoomLevel, ...this.#zoomLevels.filter((other) => other !== zoomLevel)].slice(
      0,
      ZOOM_LEVELS_KEPT,
    );
    return zoomLevel;
  }

  #plan(frame: number): ZoomLevel {
    const own = this.#sceneOf(frame);
    const step = this.#stepOf(own);
    const fractal = fractalKey(own);
    const lowest = frame - (frame % LONGEST_ZOOM_LEVEL);
    const { duration, loop } = this.#timeline;
    const past = Math.min(lowest + LONGEST_ZOOM_LEVEL, loop ? Infinity : Math.ceil(duration * this.#options.fps) + 1);
    if (frame >= past) return { first: frame, end: frame + 1, step, zoomImage: undefined };

    const run = (direction: 1 | -1): Scene[] => {
      const scenes: Scene[] = [];
      for (let other = frame + direction; other >= lowest && other < past; other += direction) {
        const scene = this.#sceneOf(other);
        if (this.#stepOf(scene) !== step || fractalKey(scene) !== fractal) break;
        scenes.push(scene);
      }
      return scenes;
    };
    const before = run(-1).reverse();
    const scenes = [...before, own, ...run(1)];
    const first = frame - before.length;
    const end = frame - before.length + scenes.length;
    const beside = [Math.max(first - 1, 0), end].map((other) => this.#sceneOf(other));
    return { first, end, step, zoomImage: this.#zoomImageFor(scenes, beside, step, fractal) };
  }

  /** Judged at the timeline's greatest depth, so that a dive has one look from top to bottom. */
  #isDear(own: Scene): boolean {
    const { size, samples } = this.#options;
    const zooms = [own.zoom, ...(this.#timeline.tracks.zoom ?? []).map(({ value }) => value)];
    const scene = { ...own, zoom: zooms.reduce((a, b) => (log10(a) > log10(b) ? a : b)) };
    const { deepRequest, stepCost } = kernelFor(scene, size, "picture", "floats");
    return deepRequest !== undefined || iterationLimit(scene) * stepCost * samples >= WORTHWHILE_STEPS;
  }

  #zoomImageFor(
    scenes: readonly Scene[],
    beside: readonly Scene[],
    step: number,
    fractal: string,
  ): ZoomImage | undefined {
    const { size, samples } = this.#options;
    // A fractal that moves has a zoom level for each frame.
    if (scenes.length === 1 && !beside.some((scene) => fractalKey(scene) === fractal && this.#stepOf(scene) !== step))
      return undefined;
    const depths = scenes.map(log2Zoom);
    const deepest = itemAt(scenes, depths.indexOf(Math.max(...depths)));
    if (!this.#isDear(deepest)) return undefined;

    // The frames on either side too, for the moments between frames.
    const region = regionHolding({ scene: deepest, size }, scenes, beside);
    const passed = [...depths, ...region.alsoHeld.map(log2Zoom)];
    const stepsPassed = (Math.max(...passed) - Math.min(...passed)) * this.#levelsPerOctave;
    if (stepsPassed === 0) return undefined;
    // The short zoom level at either end of a dive goes by the dive's speed, since a change of look there would show.
    const framesPerLevel = Math.min((passed.length - 1) / stepsPassed, ENOUGH_FRAMES);
    const frames = Math.max(scenes.length, framesPerLevel);
    const mostPixels = WORTHWHILE_SHARE * frames * samples * pixelsOf({ size });

    const isLast = !beside.some((scene) => this.#stepOf(scene) > step);
    for (const density of [this.#density * (isLast ? LAST_ZOOM_LEVEL_DENSITY : 1), this.#density]) {
      const keySize = imageSizeOf(region, density);
      if (fits(keySize) && pixelsOf({ size: keySize }) <= mostPixels) return imageOf(region, density);
    }
    return undefined;
  }
}

function fits({ width, height }: Size): boolean {
  return width * height <= MOST_PIXELS && Math.max(width, height) <= LONGEST_SIDE;
}

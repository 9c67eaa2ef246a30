import { itemAt } from "../../base/lists.ts";
import { needsManyDraws } from "../../gpu/iterate/iterate-pass.ts";
import { log10 } from "../../math/exact.ts";
import { pixelsIn, type Size, type Vector } from "../../math/geometry.ts";
import { modulo } from "../../math/scalar.ts";
import { playedSceneAt } from "../../passes/driven-features.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import { type Region, regionHolding } from "../../passes/zoom/region.ts";
import type { ZoomImage } from "../../passes/zoom/zoom-image.ts";
import { overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { visibleShotsAt } from "../../timeline/evaluate/shot-timelines.ts";
import { leavesOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { cameraOf } from "../../values/camera.ts";
import { isLandscape } from "../../values/landscape.ts";
import { isProjected } from "../../values/projection.ts";

/** An interval of a shot in which the fractal holds still, and all of whose frames fit into one zoom image. */
export interface LiveZoomLevel {
  /** Seconds on the timeline. */
  readonly from: number;
  readonly until: number;
  readonly shotTimeline: Timeline;
  readonly region: Region;
  /** Whether the level's frames are too slow to iterate in real time, so that it must have a zoom image. */
  readonly needsManyDraws: boolean;
  /**
   * Milliseconds for a sample of the level's image, and for a pixel of an iterated frame, if precalculation has timed
   * them.
   */
  probed?: { readonly perSample: number; readonly perPixel: number } | undefined;
  /** The best zoom image that has been computed for the level. It may since have left the cache. */
  image?: { readonly zoomImage: ZoomImage; readonly density: number } | undefined;
}

/** A level to which frames are still being added. */
interface OpenLevel {
  readonly from: number;
  until: number;
  readonly fractal: string;
  readonly scenes: Scene[];
  /** The corners of the frames' bounding box, in the pixels of the first frame. */
  low: Vector;
  high: Vector;
  /** The width of the frames' smallest pixel, in the same unit. */
  minPixelSize: number;
}

/** Seconds between the frames that the plan examines. */
const FRAME_INTERVAL = 1 / 30;
/** While the fractal itself changes there is nothing to plan, so the plan advances by this many frames at once. */
const FRAMES_SKIPPED = 8;
/**
 * A zoom image's largest area, in units of its deepest frame: enough for one doubling of the zoom and some rotation.
 */
const MAX_IMAGE_AREA = 4.4;
/**
 * A level runs on to the end of a loop if that makes it longer by at most this share, and larger by at most this factor. A
 * short last level would get a poor image or none, and the sharpness would change just before the seam.
 */
const LOOP_END_STRETCH = { duration: 0.25, area: 1.5 };
/** A level's limits, in seconds and in distinct camera positions, so that planning it ends soon. */
const MAX_LEVEL_DURATION = 30;
const MAX_LEVEL_VIEWS = 600;
/** A scene that is fast enough to iterate is resampled only where one image serves for this many seconds. */
const MIN_FAST_LEVEL_DURATION = 0.25;
/** Beyond this many levels, those that the playhead has passed are forgotten. */
const LEVELS_KEPT = 1024;

const sameCamera = (a: Scene, b: Scene): boolean => JSON.stringify(cameraOf(a)) === JSON.stringify(cameraOf(b));

/**
 * Finds a timeline's zoom levels for real-time playback, a few frames at a time, from the playhead on and round to the
 * start. An offline render uses `ZoomPlan`, which gives the same levels wherever it begins, but needs a whole level's
 * frames at once.
 */
export class LiveZoomPlan {
  readonly timeline: Timeline;
  readonly size: Size;
  readonly levels: LiveZoomLevel[] = [];
  /** Whether scenes that are fast enough to iterate in every frame get levels too. */
  readonly #includesFast: boolean;
  /** The open level of each visible shot, by its shot timeline. */
  readonly #open = new Map<Timeline, OpenLevel>();
  /** The interval that has been planned, in seconds. Its ends count on past the timeline's duration. */
  #start: number;
  #end: number;

  constructor(timeline: Timeline, size: Size, start: number, includesFast: boolean) {
    this.timeline = timeline;
    this.size = size;
    this.#includesFast = includesFast;
    this.#start = start;
    this.#end = start;
  }

  get #isComplete(): boolean {
    return this.#end - this.#start > this.timeline.duration;
  }

  /** The seconds that are planned ahead of a time. Negative if the plan does not reach that time. */
  secondsAhead(time: number): number {
    return this.#isComplete ? Infinity : this.#end - this.#start - modulo(time - this.#start, this.timeline.duration);
  }

  /** Plans one more frame. */
  extend(): void {
    const { duration } = this.timeline;
    // The time is rounded, so that each repeat of the timeline begins on its very first frame.
    const time = Number(modulo(this.#end, duration).toFixed(6));
    const shots = this.#shotsAt(time);
    for (const shotTimeline of this.#open.keys()) if (!shots.has(shotTimeline)) this.#close(shotTimeline, time);
    for (const [shotTimeline, scene] of shots) this.#add(shotTimeline, scene, time);

    const isIdle = [...this.#open.values()].every(({ from }) => from === time);
    const skipsAhead =
      isIdle && !this.#holdsStillAt(time) && !this.#holdsStillAt(time + FRAMES_SKIPPED * FRAME_INTERVAL);
    const step = skipsAhead ? FRAMES_SKIPPED * FRAME_INTERVAL : FRAME_INTERVAL;
    const loopEnd = this.#end - modulo(this.#end, duration) + duration;
    const reachesEnd = time + step >= duration;
    this.#end = reachesEnd ? loopEnd + 1e-8 : this.#end + step;
    if (reachesEnd || this.#isComplete)
      for (const shotTimeline of this.#open.keys()) this.#close(shotTimeline, Math.min(time + step, duration));
  }

  /** Forgets the oldest levels of a long timeline, once the playhead has passed them. */
  trim(time: number): void {
    const [oldest] = this.levels;
    if (!oldest || this.levels.length <= LEVELS_KEPT || this.#isComplete) return;
    const sinceStart = (other: number): number => modulo(other - this.#start, this.timeline.duration);
    if (sinceStart(oldest.until) > sinceStart(time)) return;
    this.#start += sinceStart(oldest.until);
    this.levels.shift();
  }

  /** The scene of each visible shot that may need zoom images, by its shot timeline. */
  #shotsAt(time: number): Map<Timeline, Scene> {
    const shots = leavesOf(visibleShotsAt(this.timeline, time).shotTimelines).map(
      (shotTimeline) => [shotTimeline, playedSceneAt(shotTimeline, time)] as const,
    );
    // A level's image is wider than its frames, which in a projection would make it another picture.
    const flatShots = shots.filter(([, scene]) => !isProjected(scene));
    return new Map(
      flatShots.filter(([, scene]) => (this.#includesFast && !isLandscape(scene)) || needsManyDraws(scene, this.size)),
    );
  }

  #holdsStillAt(time: number): boolean {
    return [...this.#shotsAt(time)].some(
      ([shotTimeline, scene]) => fractalKey(scene) === fractalKey(playedSceneAt(shotTimeline, time + FRAME_INTERVAL)),
    );
  }

  #add(shotTimeline: Timeline, scene: Scene, time: number): void {
    const fractal = fractalKey(scene);
    const open = this.#open.get(shotTimeline);
    if (open?.fractal === fractal && this.#grow(open, scene, time)) return;
    if (open?.fractal === fractal) {
      // The previous frame belongs to both levels, so that the times between the two frames have an image too.
      const next = this.#begin(itemAt(open.scenes, open.scenes.length - 1), fractal, open.until);
      if (this.#grow(next, scene, time)) {
        this.#close(shotTimeline, open.until);
        this.#open.set(shotTimeline, next);
        return;
      }
    }
    this.#close(shotTimeline, time);
    this.#open.set(shotTimeline, this.#begin(scene, fractal, time));
  }

  #begin(scene: Scene, fractal: string, time: number): OpenLevel {
    const { width, height } = this.size;
    const low: Vector = [-width / 2, -height / 2];
    return { from: time, until: time, fractal, scenes: [scene], low, high: [width / 2, height / 2], minPixelSize: 1 };
  }

  /** Adds a frame to an open level. Returns false, and changes nothing, if the level has no room for the frame. */
  #grow(open: OpenLevel, scene: Scene, time: number): boolean {
    const { size } = this;
    const { scenes } = open;
    if (time - open.from > MAX_LEVEL_DURATION || scenes.length >= MAX_LEVEL_VIEWS) return false;
    if (!sameCamera(scene, itemAt(scenes, scenes.length - 1))) {
      const { box, density } = overlay({ scene, size }, { scene: itemAt(scenes, 0), size });
      const low: Vector = [Math.min(open.low[0], box[0][0]), Math.min(open.low[1], box[0][1])];
      const high: Vector = [Math.max(open.high[0], box[1][0]), Math.max(open.high[1], box[1][1])];
      const minPixelSize = Math.min(open.minPixelSize, density);
      const area = ((high[0] - low[0]) * (high[1] - low[1])) / minPixelSize ** 2;
      const { loop, duration } = this.timeline;
      const nearsSeam = loop && duration - time < LOOP_END_STRETCH.duration * (time - open.from);
      if (!(area <= MAX_IMAGE_AREA * (nearsSeam ? LOOP_END_STRETCH.area : 1) * pixelsIn(size))) return false;
      Object.assign(open, { low, high, minPixelSize });
      scenes.push(scene);
    }
    open.until = time;
    return true;
  }

  #close(shotTimeline: Timeline, until: number): void {
    const open = this.#open.get(shotTimeline);
    this.#open.delete(shotTimeline);
    if (!open || open.until === open.from) return;
    const { size } = this;
    const { from, scenes } = open;
    const first = itemAt(scenes, 0);
    const deepest = scenes.reduce((a, b) => (log10(a.zoom) > log10(b.zoom) ? a : b));
    const needsImage = needsManyDraws(deepest, size);
    if (!needsImage && (until - from < MIN_FAST_LEVEL_DURATION || scenes.length === 1)) return;
    // The image is aligned with the widest frame, which decides its size.
    const widest = scenes.reduce((a, b) => (log10(a.zoom) > log10(b.zoom) ? b : a), first);
    const base = { ...deepest, rotation: widest.rotation };
    // The region takes in the frames just outside the level too, for the times just after a cut and just before the
    // next.
    const adjacent = [from - FRAME_INTERVAL, open.until + FRAME_INTERVAL].map((time) =>
      playedSceneAt(shotTimeline, Math.max(time, 0)),
    );
    const joinsBefore = this.levels.some((level) => level.until === from && level.shotTimeline === shotTimeline);
    const optional = adjacent.filter((_, end) => (end === 0 ? !joinsBefore : until > open.until));
    const region = regionHolding({ scene: base, size }, scenes, optional);
    this.levels.push({ from, until, shotTimeline, region, needsManyDraws: needsImage });
  }
}

import { itemAt } from "../../base/lists.ts";
import { isSlow } from "../../gpu/iterate/iterate-pass.ts";
import { log10 } from "../../math/exact.ts";
import type { Size, Vector } from "../../math/geometry.ts";
import { modulo } from "../../math/scalar.ts";
import { playedSceneAt } from "../../passes/driven-features.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import { type Region, regionHolding } from "../../passes/zoom/region.ts";
import { pixelsOf, type ZoomImage } from "../../passes/zoom/zoom-image.ts";
import { overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { visibleShotsAt } from "../../timeline/evaluate/shot-timelines.ts";
import { leavesOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { cameraOf } from "../../values/camera.ts";

/** A stretch of a shot in which the fractal holds still, and all of whose frames fit into one zoom image. */
export interface LiveZoomLevel {
  /** Seconds on the timeline. */
  readonly from: number;
  readonly until: number;
  readonly shotTimeline: Timeline;
  readonly region: Region;
  /** Whether its frames cannot be drawn in any other way. */
  readonly isSlow: boolean;
  /** Milliseconds for a sample of its image, and for a pixel of a frame without one, if precalculation has timed them. */
  probed?: { readonly perSample: number; readonly perPixel: number } | undefined;
  /** The best zoom image that has been drawn for it, which may since have left the cache. */
  image?: { readonly zoomImage: ZoomImage; readonly density: number } | undefined;
}

/** A level while its frames are gathered. */
interface OpenLevel {
  readonly from: number;
  until: number;
  readonly fractal: string;
  readonly scenes: Scene[];
  /** What the frames reach, in the pixels of the first, and the smallest of their pixels. */
  low: Vector;
  high: Vector;
  finest: number;
}

/** Seconds between the frames that are looked at. */
const STEP = 1 / 30;
/** While the fractal itself moves there is nothing to plan, so this many frames are passed at once. */
const LEAP = 8;
/** A zoom image's area, in frames at the depth of its deepest: one doubling of the zoom, and some turning. */
const MOST_AREA = 4.4;
/** Bounds on one level, in seconds and in different views, so that it is soon planned. */
const LONGEST_LEVEL = 30;
const MOST_VIEWS = 600;
/** Seconds. A quick scene is resampled only where an image serves for so long. */
const SHORTEST_QUICK_LEVEL = 0.25;
/** More are kept only while they lie ahead. */
const LEVELS_KEPT = 1024;

const sameCamera = (a: Scene, b: Scene): boolean => JSON.stringify(cameraOf(a)) === JSON.stringify(cameraOf(b));

/**
 * Finds a timeline's zoom levels, a few frames at a time, from the playhead on and round to the start. A recording plans by
 * `ZoomPlan`, which gives the same levels wherever it begins, but needs a whole level's frames at once.
 */
export class LiveZoomPlan {
  readonly timeline: Timeline;
  readonly size: Size;
  readonly levels: LiveZoomLevel[] = [];
  readonly #includesQuick: boolean;
  readonly #open = new Map<Timeline, OpenLevel>();
  /** The seconds that have been looked at. They count on past the end of the timeline. */
  #start: number;
  #end: number;

  constructor(timeline: Timeline, size: Size, start: number, includesQuick: boolean) {
    this.timeline = timeline;
    this.size = size;
    this.#includesQuick = includesQuick;
    this.#start = start;
    this.#end = start;
  }

  get #isWhole(): boolean {
    return this.#end - this.#start > this.timeline.duration;
  }

  /** Seconds that are planned ahead of a time. Negative if the plan does not reach it. */
  secondsAhead(time: number): number {
    return this.#isWhole ? Infinity : this.#end - this.#start - modulo(time - this.#start, this.timeline.duration);
  }

  /** Looks at one more frame. */
  extend(): void {
    const { duration } = this.timeline;
    // Rounded, so that a lap begins on its very first frame.
    const time = Number(modulo(this.#end, duration).toFixed(6));
    const sides = this.#sidesAt(time);
    for (const shotTimeline of this.#open.keys()) if (!sides.has(shotTimeline)) this.#close(shotTimeline, time);
    for (const [shotTimeline, scene] of sides) this.#add(shotTimeline, scene, time);

    const isIdle = [...this.#open.values()].every(({ from }) => from === time);
    const leaps = isIdle && !this.#holdsStillAt(time) && !this.#holdsStillAt(time + LEAP * STEP);
    const step = leaps ? LEAP * STEP : STEP;
    const lapEnd = this.#end - modulo(this.#end, duration) + duration;
    const endsLap = time + step >= duration;
    this.#end = endsLap ? lapEnd + 1e-8 : this.#end + step;
    if (endsLap || this.#isWhole)
      for (const shotTimeline of this.#open.keys()) this.#close(shotTimeline, Math.min(time + step, duration));
  }

  /** Forgets the oldest levels of a long timeline, once the playhead has passed them. */
  trim(time: number): void {
    const [oldest] = this.levels;
    if (!oldest || this.levels.length <= LEVELS_KEPT || this.#isWhole) return;
    const sinceStart = (moment: number): number => modulo(moment - this.#start, this.timeline.duration);
    if (sinceStart(oldest.until) > sinceStart(time)) return;
    this.#start += sinceStart(oldest.until);
    this.levels.shift();
  }

  #sidesAt(time: number): Map<Timeline, Scene> {
    const sides = leavesOf(visibleShotsAt(this.timeline, time).shotTimelines).map(
      (shotTimeline) => [shotTimeline, playedSceneAt(shotTimeline, time)] as const,
    );
    return new Map(sides.filter(([, scene]) => this.#includesQuick || isSlow(scene, this.size)));
  }

  #holdsStillAt(time: number): boolean {
    return [...this.#sidesAt(time)].some(
      ([shotTimeline, scene]) => fractalKey(scene) === fractalKey(playedSceneAt(shotTimeline, time + STEP)),
    );
  }

  #add(shotTimeline: Timeline, scene: Scene, time: number): void {
    const fractal = fractalKey(scene);
    const open = this.#open.get(shotTimeline);
    if (open?.fractal === fractal && this.#grow(open, scene, time)) return;
    if (open?.fractal === fractal) {
      // The frame before belongs to both levels, so that the moments between the two frames have an image too.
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
    return { from: time, until: time, fractal, scenes: [scene], low, high: [width / 2, height / 2], finest: 1 };
  }

  /** False if the level has no room for the frame. */
  #grow(open: OpenLevel, scene: Scene, time: number): boolean {
    const { size } = this;
    const { scenes } = open;
    if (time - open.from > LONGEST_LEVEL || scenes.length >= MOST_VIEWS) return false;
    if (!sameCamera(scene, itemAt(scenes, scenes.length - 1))) {
      const { box, density } = overlay({ scene, size }, { scene: itemAt(scenes, 0), size });
      const low: Vector = [Math.min(open.low[0], box[0][0]), Math.min(open.low[1], box[0][1])];
      const high: Vector = [Math.max(open.high[0], box[1][0]), Math.max(open.high[1], box[1][1])];
      const finest = Math.min(open.finest, density);
      const area = ((high[0] - low[0]) * (high[1] - low[1])) / finest ** 2;
      if (!(area <= MOST_AREA * pixelsOf({ size }))) return false;
      Object.assign(open, { low, high, finest });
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
    const needsImage = isSlow(deepest, size);
    if (!needsImage && (until - from < SHORTEST_QUICK_LEVEL || scenes.length === 1)) return;
    // Square to the widest frame, which decides its size.
    const base = {
      ...deepest,
      rotation: scenes.reduce((a, b) => (log10(a.zoom) > log10(b.zoom) ? b : a), first).rotation,
    };
    // The frames just outside it too, for the moments after a cut and before the next.
    const beside = [from - STEP, open.until + STEP].map((time) => playedSceneAt(shotTimeline, Math.max(time, 0)));
    const joinsBefore = this.levels.some((level) => level.until === from && level.shotTimeline === shotTimeline);
    const optional = beside.filter((_, end) => (end === 0 ? !joinsBefore : until > open.until));
    const region = regionHolding({ scene: base, size }, scenes, optional);
    this.levels.push({ from, until, shotTimeline, region, isSlow: needsImage });
  }
}

import { type Size, sameSize } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { fractalKey } from "../render/field.ts";
import { isSlow } from "../render/iterate-pass.ts";
import { type Keyframe, keyframeOf, pixelsOf, rescaled } from "../render/reuse/keyframe.ts";
import { Ladder, type Rung } from "../render/reuse/ladder.ts";
import { cameraOf, logPixelStep } from "../scene/camera.ts";
import type { Scene } from "../scene/parameters.ts";
import { sceneAt } from "../timeline/scene-at.ts";
import type { Timeline } from "../timeline/timeline.ts";
import type { Playhead } from "./painter.ts";

/** A keyframe that is worth computing now. */
export interface Order {
  readonly keyframe: Keyframe;
  /** The moment of the timeline by which it is of no more use; undefined for one of the view as it is. */
  readonly until?: number;
  /** It only sharpens a view that has a keyframe, so a change of the view ends it. */
  readonly isRefinement: boolean;
}

/** The ladder's frames a second. Fewer than are shown, since each is a scene to work out. */
const PLANNING_FPS = 30;
/** Seconds ahead of the playhead, and keyframes. */
const [HORIZON, MOST_AHEAD] = [2, 2];
/** Seconds for the first keyframe of a new view. */
const DRAFT_SECONDS = 0.15;
const FEWEST_PIXELS = 96 * 54;
/** Samples a screen pixel in a dive's keyframe: as many as a recording's. */
const MOST_SCALE = 1;
/** Of the time until a keyframe is due, the share to plan for. */
const SAFE_SHARE = 0.8;

const viewKey = (scene: Scene, size: Size): string =>
  JSON.stringify([fractalKey(scene, "picture"), cameraOf(scene), size]);

/** Decides which keyframe to compute next, and at what size it will be done in time. */
export class KeyframeSchedule {
  readonly #mostPixels: number;
  #pixelsASecond = 100_000;
  #plan: { readonly timeline: Timeline; readonly size: Size; readonly ladder: Ladder } | undefined;
  /** What has been made for each rung, by its first frame. */
  #made = new Map<number, Order>();
  #view: { readonly key: string; readonly scale: number } | undefined;

  constructor(mostPixels: number) {
    this.#mostPixels = mostPixels;
  }

  /** The keyframes that the playhead has yet to pass. */
  upcoming(playhead: Playhead | undefined): Keyframe[] {
    for (const [first, { until = 0 }] of this.#made) {
      if (!playhead || until < playhead.time || first / PLANNING_FPS > playhead.time + 2 * HORIZON)
        this.#made.delete(first);
    }
    return [...this.#made.values()].map(({ keyframe }) => keyframe);
  }

  /** Whether the view as it is has a keyframe at full size. */
  isSharp(scene: Scene, size: Size): boolean {
    return this.#view?.key === viewKey(scene, size) && this.#view.scale >= this.#largestScale({ size }, 1);
  }

  noteDone({ keyframe }: Order, seconds: number): void {
    this.#pixelsASecond = Math.sqrt((this.#pixelsASecond * pixelsOf(keyframe)) / Math.max(seconds, 1e-3));
  }

  noteDropped(order: Order): void {
    if (order.until === undefined) this.#view = undefined;
    else this.#pixelsASecond /= 2;
  }

  /** `isCovered` tells whether there is anything at all to show for the scene. */
  next(scene: Scene, size: Size, playhead: Playhead | undefined, isCovered: boolean): Order | undefined {
    const needsOwn = isSlow(scene, size);
    if (!playhead || (needsOwn && !isCovered)) return needsOwn ? this.#forView(scene, size) : undefined;
    const ladder = this.#ladderFor(playhead.timeline, size);
    if (needsOwn && !ladder.rungAt(playhead.time).keyframe && !this.isSharp(scene, size))
      return this.#forView(scene, size);
    return this.#ahead(ladder, playhead, size);
  }

  #ladderFor(timeline: Timeline, size: Size): Ladder {
    if (this.#plan?.timeline !== timeline || !sameSize(this.#plan.size, size)) {
      // Live, resampling pays even for the fastest dive: there is no time for anything else.
      this.#plan = {
        timeline,
        size,
        ladder: new Ladder(timeline, { size, fps: PLANNING_FPS, samples: 1, alwaysPays: true }),
      };
      this.#made.clear();
    }
    return this.#plan.ladder;
  }

  #largestScale(full: { readonly size: Size }, most: number): number {
    return Math.min(Math.sqrt(this.#mostPixels / pixelsOf(full)), most);
  }

  #scaleFor(full: Keyframe, seconds: number, most: number): number {
    const pixels = Math.max(this.#pixelsASecond * seconds, FEWEST_PIXELS);
    return Math.min(Math.sqrt(pixels / pixelsOf(full)), this.#largestScale(full, most));
  }

  #forView(scene: Scene, size: Size): Order | undefined {
    if (this.isSharp(scene, size)) return undefined;
    const [key, full] = [viewKey(scene, size), keyframeOf(scene, scene.center, size, logPixelStep(scene, size))];
    const before = this.#view?.key === key ? this.#view.scale : undefined;
    const scale = before ? Math.min(before * 2.5, this.#largestScale(full, 1)) : this.#scaleFor(full, DRAFT_SECONDS, 1);
    this.#view = { key, scale };
    return { keyframe: rescaled(full, scale), isRefinement: before !== undefined };
  }

  #ahead(ladder: Ladder, playhead: Playhead, size: Size): Order | undefined {
    const { timeline, time } = playhead;
    if (this.upcoming(playhead).length > MOST_AHEAD) return undefined;
    const quickest = FEWEST_PIXELS / this.#pixelsASecond;
    // Planning is not free, and most timelines never need it.
    if (![time, time + HORIZON].some((moment) => isSlow(sceneAt(timeline, moment), size))) return undefined;
    for (let moment = time + quickest; moment < time + HORIZON; ) {
      const rung: Rung = ladder.rungAt(moment);
      const [from, until] = [rung.first / PLANNING_FPS, rung.end / PLANNING_FPS];
      moment = until;
      if (!rung.keyframe || this.#made.has(rung.first) || !isSlow(sceneAt(timeline, until), size)) continue;
      // One that is late has half of what is left of its rung. None has longer than its rung, or the next would be late.
      const seconds = SAFE_SHARE * clamp(Math.max(from - time, (until - time) / 2), 0, Math.min(until - from, HORIZON));
      const order = {
        keyframe: rescaled(rung.keyframe, this.#scaleFor(rung.keyframe, seconds, MOST_SCALE)),
        until,
        isRefinement: false,
      };
      this.#made.set(rung.first, order);
      return order;
    }
    return undefined;
  }
}

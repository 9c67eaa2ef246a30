import { needsManyDraws } from "../../gpu/iterate/iterate-pass.ts";
import { WARM_UP_SIZE } from "../../gpu/shader-warm-up.ts";
import { pixelsIn, type Size } from "../../math/geometry.ts";
import { type ZoomImage, zoomImageOf } from "../../passes/zoom/zoom-image.ts";
import type { Scene } from "../../scene/parameters.ts";
import { type Composition, compositionAt } from "../../timeline/evaluate/composition.ts";
import { joinsOf, leavesOf, topLeafOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { cameraOf, logPixelStep } from "../../values/camera.ts";
import { sizeWithin } from "../pacing/dynamic-resolution.ts";
import type { LiveZoomLevel, LiveZoomPlan } from "../zoom/live-plan.ts";
import type { BlockingRenderer, PrecalculationWork, RendererParts } from "./blocking-renderer.ts";
import type { Playhead } from "./playhead.ts";
import { costKeys, playedShots, type RealTimeFrame, realTimeFrameOf } from "./real-time-frame.ts";

/** The number of programs that the driver is given to link at a time. */
const LINKED_AT_ONCE = 8;
/** Seconds between the frames that are searched for new programs. */
const SEARCH_INTERVAL = 0.25;
/** A long timeline is searched at wider intervals, so that it has at most this many regular frames. */
const MAX_SEARCHED_FRAMES = 600;

/**
 * Warms shaders up before a show by drawing hidden frames of the timeline itself, and measures each shot's cost for
 * dynamic resolution. `ShaderWarmUp` does the first of these during playback, where it must not block.
 */
export class FrameWarmUp {
  readonly #parts: RendererParts;
  readonly #blocking: BlockingRenderer;
  /** A text for each combination of programs that has been drawn. */
  readonly #warmed = new Set<string>();

  constructor(parts: RendererParts, blocking: BlockingRenderer) {
    this.#parts = parts;
    this.#blocking = blocking;
  }

  /** Compiles and links all of a timeline's programs. */
  *link(timeline: Timeline, onProgress: (share: number) => void): PrecalculationWork {
    const { renderer } = this.#parts;
    const { gpu } = renderer;
    const shaders = [
      ...new Map(renderer.timelineShaders(timeline).map((each) => [JSON.stringify(each), each])).values(),
    ];
    for (const [index, shader] of shaders.entries()) {
      // A driver may link several programs at once, but the progress bar's draws wait behind all that have been begun.
      gpu.startCompiling(shaders.slice(index, index + LINKED_AT_ONCE));
      gpu.program(shader);
      onProgress(index / shaders.length);
      yield;
    }
  }

  /** Draws each frame of a timeline that needs a new combination of programs, and times each shot and transition. */
  *warmUpShots({ timeline, time: start }: Playhead, onProgress: (share: number) => void): PrecalculationWork {
    const interval = Math.max(SEARCH_INTERVAL, timeline.duration / MAX_SEARCHED_FRAMES);
    const regular = Array.from({ length: Math.ceil(timeline.duration / interval) }, (_, index) => index * interval);
    const shotStarts = timeline.shots.flatMap(({ t, transition }) => [t, t + transition.duration / 2]);
    // The frames are drawn in the order in which they will be played, in case precalculation runs out of time.
    const secondsUntil = (time: number): number => time - start + (time < start ? timeline.duration : 0);
    const times = [...regular, ...shotStarts].sort((a, b) => secondsUntil(a) - secondsUntil(b));
    for (const [index, time] of times.entries()) {
      yield* this.#warmUpFrame(compositionAt(timeline, time), false);
      onProgress(index / times.length);
      if (index % 64 === 0) yield;
    }
  }

  /** Warms up the frames of a zoom level that could be iterated, but will be resampled. */
  *warmUpLevel({ timeline }: LiveZoomPlan, { from, until }: LiveZoomLevel): PrecalculationWork {
    yield* this.#warmUpFrame(compositionAt(timeline, (from + until) / 2), true);
  }

  /** Warms up the programs that compute a zoom image, unless that has been done. */
  *warmUpImage({ scene, size }: ZoomImage): PrecalculationWork {
    if (this.#markWarmed(this.#parts.renderer.shots.sceneShaders(scene, size)))
      yield* this.#computeTinyImage(scene, size);
  }

  /** Records a combination of programs, and returns whether it is new. */
  #markWarmed(...combination: unknown[]): boolean {
    const key = JSON.stringify(combination);
    const isNew = !this.#warmed.has(key);
    this.#warmed.add(key);
    return isNew;
  }

  /** Computes a few samples from the middle of a view, which need the same programs as the whole view. */
  *#computeTinyImage(scene: Scene, size: Size): PrecalculationWork<ZoomImage> {
    const zoomImage = zoomImageOf(scene, scene.center, WARM_UP_SIZE, logPixelStep(scene, size));
    yield* this.#blocking.timeImage(zoomImage);
    return zoomImage;
  }

  /** With `alwaysResamples`, the top shot is resampled even if it is fast enough to iterate. */
  *#warmUpFrame(composition: Composition, alwaysResamples: boolean): PrecalculationWork {
    const { renderer, resolution } = this.#parts;
    const blocking = this.#blocking;
    const size = blocking.fullSize;
    const { titles } = composition;
    const shots = playedShots(composition);
    const scenes = leavesOf(shots).map(({ scene }) => scene);
    const resampled = scenes.find((scene) => alwaysResamples || needsManyDraws(scene, size));
    const programs = scenes.map((scene) => renderer.shots.sceneShaders(scene, size));
    const blends = joinsOf(shots).map(({ blend }) => blend.type);
    const isNew = this.#markWarmed(programs, blends, titles.length > 0, resampled !== undefined);
    if (resampled && !isNew) return;

    const outer = resampled && (yield* this.#computeTinyImage(resampled, size));
    const sources = outer && { outer, inner: outer, blend: 0.5 };
    const realTimeFrame = realTimeFrameOf({ ...composition, shots }, size, (scene) =>
      scene === resampled ? sources : undefined,
    );
    const isUnmeasured = realTimeFrame && !resampled && !resolution.costs.has(costKeys(realTimeFrame));
    if (!realTimeFrame || !(isNew || isUnmeasured)) return;

    blocking.timeFrame(realTimeFrame, WARM_UP_SIZE);
    // A zoom image with few samples per pixel is shaded by another program.
    if (resampled && sources) {
      const shot = { ...topLeafOf(shots), scene: { ...resampled, ...cameraOf(sources.outer.scene) }, sources };
      blocking.timeFrame({ ...realTimeFrame, shots: shot }, WARM_UP_SIZE);
    }
    // Titles of the same size as the shots are drawn by another program too.
    if (titles.length > 0) blocking.timeFrame(realTimeFrame, WARM_UP_SIZE, WARM_UP_SIZE);
    if (isUnmeasured) this.#measureCost(realTimeFrame);
    yield "canvas-dirty";
  }

  /** Much of a small frame's cost is fixed, so a second frame is timed at the size that the first suggests. */
  #measureCost(realTimeFrame: RealTimeFrame): void {
    const { resolution, limits } = this.#parts;
    const { fullSize } = this.#blocking;
    const costAt = (size: Size): number =>
      Math.max(this.#blocking.timeFrame(realTimeFrame, size), 0.1) / pixelsIn(size);
    const small = sizeWithin(fullSize, limits.resolution.minPixels);
    const firstCost = costAt(small);
    const suggested = sizeWithin(fullSize, resolution.frameBudget / firstCost);
    const isMuchLarger = pixelsIn(suggested) > 1.5 * pixelsIn(small);
    resolution.costs.set(costKeys(realTimeFrame), isMuchLarger ? costAt(suggested) : firstCost);
  }
}

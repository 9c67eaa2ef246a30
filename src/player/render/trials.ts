import { type DeferredPass, drawPass } from "../../gpu/iterate/deferred-pass.ts";
import { isSlow } from "../../gpu/iterate/iterate-pass.ts";
import type { Renderer } from "../../gpu/renderer.ts";
import { WARM_UP_SIZE } from "../../gpu/shader-warm-up.ts";
import type { Size } from "../../math/geometry.ts";
import { pixelsOf, type ZoomImage, zoomImageOf } from "../../passes/zoom/zoom-image.ts";
import type { Scene } from "../../scene/parameters.ts";
import { type Composition, compositionAt } from "../../timeline/evaluate/composition.ts";
import { joinsOf, leavesOf, topLeafOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { logPixelStep } from "../../values/camera.ts";
import { type DynamicResolution, sizeWithin } from "../pacing/dynamic-resolution.ts";
import type { LiveZoomLevel, LiveZoomPlan } from "../zoom/live-plan.ts";
import type { LiveZoomImages } from "../zoom/live-zoom-images.ts";
import { liveImageOf } from "../zoom/schedule.ts";
import type { Background, Step } from "./background-slicer.ts";
import { type Draft, draftOf, playedShots, renderDraft, shotNames, titleSizeFor } from "./draft.ts";
import type { Limits } from "./limits.ts";
import type { Playhead } from "./playhead.ts";

/** The renderer's parts that precalculation works on. */
export interface RendererParts {
  readonly renderer: Renderer;
  readonly limits: Limits;
  readonly resolution: DynamicResolution;
  readonly background: Background;
  readonly zoomImages: LiveZoomImages;
}

/** Work that pauses to let the page respond, or for another thread. "drawn" says that it has left a trial on the canvas. */
export type Steps<Result = void> = Generator<Promise<unknown> | "drawn" | undefined, Result, void>;

/** Milliseconds between two pauses. */
export const SLICE_TIME = 30;
const LINKED_AT_ONCE = 8;
/** Seconds between the frames that are searched for new programs, and the most of those frames. */
const SEARCH_STEP = 0.25;
const MOST_SEARCHED = 600;
const PROBE_SAMPLES = 168 * 94;
/** One level in so many is probed, within so many milliseconds in all. */
const PROBE_EVERY = 4;
const PROBING_TIME = 1200;

/** Draws frames that are never seen, to warm shaders up and to time them. It waits for the GPU, so it runs only before a show. */
export class Trials {
  readonly #parts: RendererParts;
  readonly #size: Size;
  readonly #warmed = new Set<string>();

  constructor(parts: RendererParts, size: Size) {
    this.#parts = parts;
    this.#size = size;
  }

  render(draft: Draft, size: Size, titleSize?: Size): DeferredPass {
    const { renderer, limits } = this.#parts;
    return renderDraft(renderer, draft, size, titleSize ?? titleSizeFor(size, this.#size, limits.titlePixels));
  }

  /** Issues slices until there are no more. Gives their milliseconds, without the waits for other threads. */
  *issue(step: Step): Steps<number> {
    const { background, zoomImages } = this.#parts;
    let total = 0;
    for (;;) {
      const began = performance.now();
      const pause = background.runAndWait(SLICE_TIME, step);
      const taken = performance.now() - began;
      total += taken;
      zoomImages.charge(taken);
      if (pause === undefined) return total;
      yield pause instanceof Promise ? pause : undefined;
    }
  }

  /** Compiles and links all of a timeline's programs. */
  *link(timeline: Timeline, onProgress: (share: number) => void): Steps {
    const { renderer } = this.#parts;
    const { gpu } = renderer;
    const shaders = [...new Map(renderer.shadersFor(timeline).map((each) => [JSON.stringify(each), each])).values()];
    for (const [index, shader] of shaders.entries()) {
      // A driver may work on several at once, but the progress bar's draws wait behind those that have been begun.
      gpu.startCompiling(shaders.slice(index, index + LINKED_AT_ONCE));
      gpu.program(shader);
      onProgress(index / shaders.length);
      yield;
    }
  }

  /** Draws each frame of a timeline that needs programs which no other has, and times each shot and transition. */
  *rehearseShots({ timeline, time }: Playhead, onProgress: (share: number) => void): Steps {
    const step = Math.max(SEARCH_STEP, timeline.duration / MOST_SEARCHED);
    const regular = Array.from({ length: Math.ceil(timeline.duration / step) }, (_, index) => index * step);
    const starts = timeline.shots.flatMap(({ t, transition }) => [t, t + transition.duration / 2]);
    // In the order in which they will be played, in case the time runs out.
    const wait = (moment: number): number => moment - time + (moment < time ? timeline.duration : 0);
    const times = [...regular, ...starts].sort((a, b) => wait(a) - wait(b));
    for (const [index, moment] of times.entries()) {
      yield* this.#rehearse(compositionAt(timeline, moment), false);
      onProgress(index / times.length);
      if (index % 64 === 0) yield;
    }
  }

  /** Times every few levels, and gives each result to the levels since the last that was timed. */
  *probeLevels({ levels }: LiveZoomPlan): Steps {
    const until = performance.now() + PROBING_TIME;
    let waiting: LiveZoomLevel[] = [];
    for (const [index, level] of levels.entries()) {
      const next = levels[index + 1];
      const image = liveImageOf(level, Math.sqrt(PROBE_SAMPLES / pixelsOf(level.region)));
      // So small an image needs perturbation only some levels later than a real one does, and is far cheaper until then.
      const isTypical = isSlow(image.scene, image.size) === level.isSlow;
      const isLast = next?.shotTimeline !== level.shotTimeline || next.isSlow !== level.isSlow;
      waiting.push(level);
      if (!isLast && (waiting.length < PROBE_EVERY || !isTypical)) continue;
      if (performance.now() > until) return;
      const probed = yield* this.#probe(level, image);
      for (const each of waiting) each.probed = probed;
      waiting = [];
    }
  }

  /** Milliseconds a pixel of a frame that is resampled from four samples for each. It depends on the look alone. */
  *timeResampling(level: LiveZoomLevel): Steps<number> {
    const { scene: own } = level.region.base;
    const scene: Scene = { ...own, center: [0, 0], zoom: 1, iterations: 20 };
    // So large that the costs which do not grow with a frame count for little.
    const size = sizeWithin(this.#size, 3 * this.#parts.limits.resolution.initialPixels);
    const imageSize = { width: 2 * size.width + 6, height: 2 * size.height + 6 };
    const outer = zoomImageOf(scene, scene.center, imageSize, logPixelStep(scene, imageSize));
    yield* this.#compute(outer);
    // The first trial warms up. Another offset makes the others shade the image again.
    const times = [0.25, 0.5, 0.75].map((paletteOffset) => {
      const shot = { shotTimeline: level.shotTimeline, time: level.from, scene: { ...scene, paletteOffset } };
      return this.#time({ shots: { ...shot, sources: { outer, blend: 0 } }, titles: [], fullSize: this.#size }, size);
    });
    yield "drawn";
    return Math.min(...times) / pixelsOf({ size });
  }

  /** Warms up the frames of a level that could be iterated, but will be resampled. */
  *rehearseLevel({ timeline }: LiveZoomPlan, { from, until }: LiveZoomLevel): Steps {
    yield* this.#rehearse(compositionAt(timeline, (from + until) / 2), true);
  }

  *#probe(
    { shotTimeline, from, region, isSlow: needsImage }: LiveZoomLevel,
    image: ZoomImage,
  ): Steps<LiveZoomLevel["probed"]> {
    const { renderer, limits } = this.#parts;
    if (this.#isNew(renderer.shots.shadersOf(image.scene, image.size)))
      yield* this.#warmUpImage(image.scene, image.size);
    const perSample = Math.max(yield* this.#compute(image), 0.01) / pixelsOf(image);
    if (needsImage) return { perSample, perPixel: Infinity };
    const shot = { shotTimeline, time: from, scene: region.base.scene };
    const size = sizeWithin(this.#size, limits.resolution.minPixels);
    const milliseconds = this.#time({ shots: shot, titles: [], fullSize: this.#size }, size);
    yield "drawn";
    return { perSample, perPixel: milliseconds / pixelsOf({ size }) };
  }

  *#compute(zoomImage: ZoomImage): Steps<number> {
    const work = this.#parts.zoomImages.computeOnTrial(zoomImage);
    try {
      return yield* this.issue(() => work.next().value ?? undefined);
    } finally {
      work.return();
    }
  }

  #isNew(...what: unknown[]): boolean {
    const key = JSON.stringify(what);
    return !this.#warmed.has(key) && Boolean(this.#warmed.add(key));
  }

  /** A few samples from the middle of a view, which need the same programs as all of it. */
  *#warmUpImage(scene: Scene, size: Size): Steps<ZoomImage> {
    const zoomImage = zoomImageOf(scene, scene.center, WARM_UP_SIZE, logPixelStep(scene, size));
    yield* this.#compute(zoomImage);
    return zoomImage;
  }

  *#rehearse(composition: Composition, resamples: boolean): Steps {
    const { renderer, resolution } = this.#parts;
    const size = this.#size;
    const { titles } = composition;
    const shots = playedShots(composition);
    const scenes = leavesOf(shots).map(({ scene }) => scene);
    const resampled = scenes.find((scene) => resamples || isSlow(scene, size));
    const programs = scenes.map((scene) => renderer.shots.shadersOf(scene, size));
    const blends = joinsOf(shots).map(({ blend }) => blend.type);
    const isNew = this.#isNew(programs, blends, titles.length > 0, resampled !== undefined);
    if (resampled && !isNew) return;
    const outer = resampled && (yield* this.#warmUpImage(resampled, size));
    const sources = outer && { outer, inner: outer, blend: 0.5 };
    const draft = draftOf({ ...composition, shots }, size, (scene) => (scene === resampled ? sources : undefined));
    const isUnmeasured = draft && !resampled && !resolution.costs.has(shotNames(draft));
    if (!draft || !(isNew || isUnmeasured)) return;
    this.#time(draft, WARM_UP_SIZE);
    // An image with few samples to a pixel is shaded by another program, and so are titles of the shots' own size.
    if (sources) {
      const shot = { ...topLeafOf(shots), scene: sources.outer.scene, sources };
      this.#time({ ...draft, shots: shot }, WARM_UP_SIZE);
    }
    if (titles.length > 0) this.#time(draft, WARM_UP_SIZE, WARM_UP_SIZE);
    if (isUnmeasured) this.#measure(draft);
    yield "drawn";
  }

  /** A small frame has much fixed cost, so a second trial is at the size that the first suggests. */
  #measure(draft: Draft): void {
    const { resolution, limits } = this.#parts;
    const costAt = (size: Size): number => Math.max(this.#time(draft, size), 0.1) / pixelsOf({ size });
    const small = sizeWithin(this.#size, limits.resolution.minPixels);
    const first = costAt(small);
    const suggested = sizeWithin(this.#size, resolution.frameBudget / first);
    const isMuchLarger = pixelsOf({ size: suggested }) > 1.5 * pixelsOf({ size: small });
    resolution.costs.set(shotNames(draft), isMuchLarger ? costAt(suggested) : first);
  }

  /** Milliseconds. It draws on the canvas, since a program is compiled anew for another format. */
  #time(draft: Draft, size: Size, titleSize?: Size): number {
    const { gpu } = this.#parts.renderer;
    gpu.screen(this.#size);
    return gpu.time(() => {
      const picture = this.render(draft, size, titleSize);
      drawPass(gpu, picture, "rgba", { framebuffer: null, size: picture.size });
    });
  }
}

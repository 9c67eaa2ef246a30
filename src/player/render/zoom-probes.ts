import { needsManyDraws } from "../../gpu/iterate/iterate-pass.ts";
import { pixelsIn } from "../../math/geometry.ts";
import { type ZoomImage, zoomImageOf } from "../../passes/zoom/zoom-image.ts";
import type { Scene } from "../../scene/parameters.ts";
import { logPixelStep } from "../../values/camera.ts";
import { sizeWithin } from "../pacing/dynamic-resolution.ts";
import type { LiveZoomLevel, LiveZoomPlan } from "../zoom/live-plan.ts";
import { liveImageOf } from "../zoom/schedule.ts";
import type { BlockingRenderer, PrecalculationWork, RendererParts } from "./blocking-renderer.ts";
import type { FrameWarmUp } from "./frame-warm-up.ts";
import type { RealTimeLimits } from "./limits.ts";

/** The samples in a probe: a small zoom image that is computed only to be timed. */
const PROBE_SAMPLES = 168 * 94;
/** One zoom level in this many is probed. */
const PROBE_EVERY = 4;
/** The milliseconds after which no more probes are begun. */
const PROBING_TIME = 1200;

/** Measures, before a show, the costs from which zoom images are scheduled. */
export class ZoomProbes {
  readonly #limits: RealTimeLimits;
  readonly #blocking: BlockingRenderer;
  readonly #warmUp: FrameWarmUp;

  constructor({ limits }: RendererParts, blocking: BlockingRenderer, warmUp: FrameWarmUp) {
    this.#limits = limits;
    this.#blocking = blocking;
    this.#warmUp = warmUp;
  }

  /** Probes every few levels, and gives each result to all the levels since the previous probe. */
  *probeLevels({ levels }: LiveZoomPlan): PrecalculationWork {
    const deadline = performance.now() + PROBING_TIME;
    let unprobed: LiveZoomLevel[] = [];
    for (const [index, level] of levels.entries()) {
      const next = levels[index + 1];
      const image = liveImageOf(level, Math.sqrt(PROBE_SAMPLES / pixelsIn(level.region.size)));
      // A probe is so small that it needs perturbation some levels later than a real image, and is far cheaper until then.
      const isTypical = needsManyDraws(image.scene, image.size) === level.needsManyDraws;
      const endsRun = next?.shotTimeline !== level.shotTimeline || next.needsManyDraws !== level.needsManyDraws;
      unprobed.push(level);
      if (!endsRun && (unprobed.length < PROBE_EVERY || !isTypical)) continue;
      if (performance.now() > deadline) return;
      const probed = yield* this.#probe(level, image);
      for (const each of unprobed) each.probed = probed;
      unprobed = [];
    }
  }

  /**
   * Returns the milliseconds for a pixel of a frame that is resampled from four samples per pixel. That depends only on
   * the colourings and effects, so a view that is cheap to iterate stands in for the level's own.
   */
  *timeResampling(level: LiveZoomLevel): PrecalculationWork<number> {
    const blocking = this.#blocking;
    const { fullSize } = blocking;
    const scene: Scene = { ...level.region.base.scene, center: [0, 0], zoom: 1, iterations: 20 };
    // The frame is large enough for its fixed costs to count for little.
    const size = sizeWithin(fullSize, 3 * this.#limits.resolution.initialPixels);
    const imageSize = { width: 2 * size.width + 6, height: 2 * size.height + 6 };
    const outer = zoomImageOf(scene, scene.center, imageSize, logPixelStep(scene, imageSize));
    yield* blocking.timeImage(outer);
    // The first frame warms the shaders up. A new palette offset makes each later frame shade the image again.
    const times = [0.25, 0.5, 0.75].map((paletteOffset) => {
      const shot = { shotTimeline: level.shotTimeline, time: level.from, scene: { ...scene, paletteOffset } };
      return blocking.timeFrame({ shots: { ...shot, sources: { outer, blend: 0 } }, titles: [], fullSize }, size);
    });
    yield "canvas-dirty";
    return Math.min(...times) / pixelsIn(size);
  }

  /** Times a level's probe, and an iterated frame too if the level is fast enough to have such frames. */
  *#probe(level: LiveZoomLevel, image: ZoomImage): PrecalculationWork<LiveZoomLevel["probed"]> {
    const blocking = this.#blocking;
    const { fullSize } = blocking;
    yield* this.#warmUp.warmUpImage(image);
    const perSample = Math.max(yield* blocking.timeImage(image), 0.01) / pixelsIn(image.size);
    if (level.needsManyDraws) return { perSample, perPixel: Infinity };
    const shot = { shotTimeline: level.shotTimeline, time: level.from, scene: level.region.base.scene };
    const size = sizeWithin(fullSize, this.#limits.resolution.minPixels);
    const milliseconds = blocking.timeFrame({ shots: shot, titles: [], fullSize }, size);
    yield "canvas-dirty";
    return { perSample, perPixel: milliseconds / pixelsIn(size) };
  }
}

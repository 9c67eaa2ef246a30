import { hasTrails } from "../features/trails.ts";
import type { Size, Span } from "../math/geometry.ts";
import type { DataKind } from "../passes/iterate/field.ts";
import { samplePattern } from "../passes/iterate/sample-pattern.ts";
import { MEAN_SHADER, type Output, withOutput } from "../passes/output.ts";
import { visibleRows } from "../passes/post.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import { coveringScenes } from "../passes/shader-variants.ts";
import { mayHaveTrails, TRAILS_SHADER } from "../passes/trails.ts";
import type { ZoomImage } from "../passes/zoom/zoom-image.ts";
import { lowestGroupOf } from "../scene/field-groups.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Shader } from "../shader/source.ts";
import type { Uniform } from "../shader/uniforms.ts";
import { stillOf, type Timeline } from "../timeline/model/timeline.ts";
import { isLandscape } from "../values/landscape.ts";
import type { Gpu } from "./gl/gpu.ts";
import { addToRunningMean } from "./gl/running-mean.ts";
import { Target } from "./gl/target.ts";
import type { Work } from "./gl/work.ts";
import { type DeferredPass, drawPass, type OnSamples } from "./iterate/deferred-pass.ts";
import { HistogramPass } from "./iterate/histogram-pass.ts";
import { type IterateOptions, IteratePass, needsManyDraws } from "./iterate/iterate-pass.ts";
import { SampleMask, unmaskedSampleCount } from "./iterate/sample-mask.ts";
import { SamplePass } from "./iterate/sample-pass.ts";
import { SAMPLES_PER_PASS, Supersampler } from "./iterate/supersampler.ts";
import { LandscapePass } from "./landscape/landscape-pass.ts";
import { PostPass, postShaders } from "./post/post-pass.ts";
import { sharpened, withSharpening } from "./post/sharpen.ts";
import { TrailsPass } from "./post/trails-pass.ts";
import { readField } from "./read-back/read-field.ts";
import { RESAMPLE_SHADERS } from "./zoom-cache/resampler.ts";
import { ZoomCache } from "./zoom-cache/zoom-cache.ts";

/** Whether a zoom is deep depends on the size, which the player changes as it goes. So shaders are listed for both extremes. */
const EXTREME_SIZES = [16, 8192].map((side) => ({ width: side, height: side }));

/** A shader with each of these outputs, and with the output that averaging and the post pass read. */
const withOutputs = (shader: Shader, outputs: readonly Output[]): Shader[] =>
  [...outputs, "linear" as const].map((output) => withOutput(shader, output));

export interface ShotRendererOptions extends IterateOptions {
  /**
   * Whether a shot's last pass has an unsharp mask. The mask is in every picture or in none, so that no program is
   * needed in two versions.
   */
  readonly sharpens?: boolean;
}

/** What a shot needs to know of the frame that it is a part of. */
export interface ShotContext {
  /** A callback that gets the picture so far after each pass but the last. */
  readonly onSamples?: OnSamples | undefined;
  /** The zoom images of all of the frame's shots. Computing one of them may evict any other image. */
  readonly zoomImages?: readonly ZoomImage[];
  /** For a tile: the glow texture of the whole picture. */
  readonly wholeGlow?: Uniform | undefined;
}

/** The zoom images that a request resamples. */
export function zoomImagesOf({ sources }: RenderRequest): ZoomImage[] {
  return [sources?.outer, sources?.inner].filter((image) => image !== undefined);
}

/** Renders one shot: iterates, shades, averages the samples, and applies the effects. */
export class ShotRenderer {
  readonly zoomImages: ZoomCache;
  readonly #gpu: Gpu;
  readonly #sharpens: boolean;
  readonly #iterate: IteratePass;
  readonly #sample: SamplePass;
  readonly #supersampler: Supersampler;
  readonly #trails: TrailsPass;
  readonly #landscape: LandscapePass;
  readonly #histogram: HistogramPass;
  readonly #post: PostPass;
  readonly #mask: SampleMask;
  readonly #meanLight: Target;

  constructor(gpu: Gpu, options: ShotRendererOptions = {}) {
    this.#gpu = gpu;
    this.#sharpens = options.sharpens ?? false;
    this.#iterate = new IteratePass(gpu, options);
    this.zoomImages = new ZoomCache(gpu, this.#iterate);
    this.#sample = new SamplePass(gpu, this.#iterate, options);
    this.#supersampler = new Supersampler(gpu, this.#iterate);
    this.#trails = new TrailsPass(gpu);
    this.#landscape = new LandscapePass(
      gpu,
      {
        field: (request) => this.#iterate.run({ ...request, scene: lowestGroupOf(request.scene) }),
        colors: (request) => this.#sample.run(request),
        shaders: (scene, size) => this.#sample.sceneShaders(scene, size),
      },
      this.zoomImages,
    );
    this.#histogram = new HistogramPass(gpu, this.#iterate);
    this.#post = new PostPass(gpu);
    this.#mask = new SampleMask(gpu);
    this.#meanLight = new Target(gpu, gpu.blendsFloats ? gpu.gl.RGBA32F : gpu.gl.RGBA16F);
  }

  /** Issues all but the shot's last pass, which stays valid until the next call. */
  *render(request: RenderRequest, context: ShotContext = {}): Work<DeferredPass> {
    const addTrails = yield* this.#trails.prepare(request, (earlier) => this.#picture(earlier, {}));
    const finished = (pass: DeferredPass, isLast = true): DeferredPass => {
      const withEffects = this.#post.apply(request, addTrails?.(pass, isLast) ?? pass, context.wholeGlow);
      return this.#sharpens ? sharpened(withEffects, request.sharpening ?? 0) : withEffects;
    };
    const { onSamples } = context;
    const onFinished: OnSamples | undefined =
      onSamples && ((soFar, samples) => onSamples(finished(soFar, false), samples));
    const whole = addTrails ? { ...request, drawsHiddenRows: true } : request;
    return finished(yield* this.#picture(whole, { ...context, onSamples: onFinished }));
  }

  /** The shot's picture before its trails and effects. */
  *#picture(request: RenderRequest, context: ShotContext): Work<DeferredPass> {
    // An offline render plans its zoom images without regard to the GPU.
    if (!zoomImagesOf(request).every((image) => this.#gpu.fits(image.size)))
      return yield* this.#picture({ ...request, sources: undefined }, context);
    const { scene, size, tile } = request;
    const needed = zoomImagesOf(request);
    for (const image of needed) yield* this.zoomImages.compute(image, context.zoomImages ?? needed);
    const equalized = yield* this.#histogram.equalized(request, (image) => this.zoomImages.fieldsOf(image));
    if (!isLandscape(scene) && this.#supersampler.accepts(request)) {
      const rows: Span = tile || request.drawsHiddenRows ? [0, (tile?.size ?? size).height] : visibleRows(scene, size);
      return yield* this.#supersampler.draw(equalized, rows, context.onSamples);
    }
    if (isLandscape(scene)) return yield* this.#landscape.draw(equalized, context.onSamples);
    return yield* this.#sampleBySample(equalized, context.onSamples);
  }

  /** Measures one kind of number at each pixel's centre, top row first, with −1 inside the set. */
  *measure(scene: Scene, size: Size, kind: DataKind): Work<Float32Array<ArrayBuffer>> {
    return readField(yield* this.#iterate.run({ scene, size, jitter: [0, 0], use: kind }), kind);
  }

  /**
   * Every program that a timeline's shots need while it plays, when their pictures go to these outputs. The list may
   * have duplicates.
   */
  timelineShaders(timeline: Timeline, outputs: readonly Output[]): Shader[] {
    const ofScenes = coveringScenes(timeline).flatMap((scene) =>
      EXTREME_SIZES.flatMap((size) => this.#fieldShaders(scene, size, outputs)),
    );
    const fixed = [MEAN_SHADER, ...RESAMPLE_SHADERS].flatMap((shader) => withOutputs(shader, outputs));
    return [
      ...ofScenes,
      ...(mayHaveTrails(timeline) ? [TRAILS_SHADER] : []),
      withOutput(MEAN_SHADER, "linear"),
      ...this.#lastPasses([...fixed, ...postShaders(timeline, outputs)]),
    ];
  }

  /** The programs that depend on a scene, for a shot that may be shown alone or composited. */
  sceneShaders(scene: Scene, size: Size): Shader[] {
    const outputs = ["rgba", "srgb"] as const;
    return [
      ...this.#fieldShaders(scene, size, outputs),
      ...(hasTrails(scene) ? [TRAILS_SHADER] : []),
      ...this.#lastPasses(postShaders(stillOf(scene), outputs)),
    ];
  }

  #lastPasses(shaders: Shader[]): Shader[] {
    return this.#sharpens ? shaders.map(withSharpening) : shaders;
  }

  #fieldShaders(scene: Scene, size: Size, outputs: readonly Output[]): Shader[] {
    const histogram = this.#histogram.sceneShaders(scene, size);
    if (isLandscape(scene)) return [...histogram, ...this.#landscape.sceneShaders(scene, size)];
    const { shaders, lastPass } = this.#sample.sceneShaders(scene, size);
    const supersampled = this.#supersampler.sceneShaders({ scene, size, samples: SAMPLES_PER_PASS });
    const resampled = needsManyDraws(scene, size) ? this.zoomImages.sceneShaders(scene, size) : [];
    return [...shaders, ...histogram, ...supersampled, ...resampled, ...withOutputs(lastPass, outputs)];
  }

  /** Draws each sample of the picture in passes of its own, and averages them in linear light. */
  *#sampleBySample(request: RenderRequest, onSamples: OnSamples | undefined): Work<DeferredPass> {
    const { scene, size, samples, subframes, isAdaptive, sources, tile } = request;
    const isBlurred = subframes !== undefined;
    // A zoom image has its own samples, so only motion blur calls for more than one.
    const pattern = samplePattern(sources && !isBlurred ? 1 : samples);
    const mayMask = isAdaptive && this.#gpu.allows("sampleMask");
    const unmaskedSamples = mayMask ? unmaskedSampleCount(pattern.length, isBlurred) : Infinity;
    let mask: SampleMask | undefined;
    let counts: DeferredPass["counts"];
    const mean = (): DeferredPass => ({
      size: tile?.size ?? size,
      counts,
      shader: MEAN_SHADER,
      uniforms: { meanLight: this.#meanLight.texture },
    });

    for (const [index, jitter] of pattern.entries()) {
      if (index > 0) {
        onSamples?.(mean(), index);
        yield "slice";
      }
      if (index === unmaskedSamples) mask = this.#mask.selectUnconverged(this.#meanLight, index, isBlurred);
      const subframe = subframes?.[index] ?? scene;
      const sample = sources
        ? this.zoomImages.resample(subframe, size, sources)
        : yield* this.#sample.run({ scene: subframe, size, jitter, mask, tile, samples });
      if (pattern.length === 1) return sample;
      counts = sample.counts;
      const surface = mask?.surfaceFor(this.#meanLight, 1) ?? this.#meanLight.resize(sample.size);
      addToRunningMean(this.#gpu, index, 1, () => drawPass(this.#gpu, sample, "linear", surface));
    }
    return mean();
  }
}

import { type Size, scaleSize } from "../math/geometry.ts";
import type { DataKind } from "../passes/iterate/field.ts";
import { samplePattern } from "../passes/iterate/sample-pattern.ts";
import { visibleRows } from "../passes/post.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import { fieldPicture, fieldShader } from "../passes/shade.ts";
import type { Shader } from "../passes/shader/source.ts";
import { coveringScenes } from "../passes/shader-variants.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Composition, ShotState } from "../timeline/evaluate/composition.ts";
import { flattenShots } from "../timeline/evaluate/scopes.ts";
import { stillOf, type Timeline } from "../timeline/model/timeline.ts";
import { NO_TITLE_ASSETS, type TitleAssets } from "../titles/assets.ts";
import { Compositor, type Kept, stageShaders } from "./composite/compositor.ts";
import type { Gpu, Span } from "./gl/gpu.ts";
import { Target } from "./gl/target.ts";
import type { Work } from "./gl/work.ts";
import { type DeferredPass, drawPass, MEAN_SHADER, type Output, withOutput } from "./iterate/deferred-pass.ts";
import { type FieldRequest, type IterateOptions, IteratePass, isSlow } from "./iterate/iterate-pass.ts";
import { pilotSamples, SampleMask } from "./iterate/sample-mask.ts";
import { type OnSamples, SAMPLES_PER_PASS, Supersampler } from "./iterate/supersampler.ts";
import { effectShaders, PostPass } from "./post/post-pass.ts";
import { sharpened, withSharpening } from "./post/sharpen.ts";
import { readField } from "./read-back/read-field.ts";
import { RESAMPLE_SHADERS } from "./zoom-cache/resampler.ts";
import { ZoomCache } from "./zoom-cache/zoom-cache.ts";

const EXTREME_SIZES = [16, 8192].map((side) => ({ width: side, height: side }));

const outputsOf = (shader: Shader, finals: readonly Output[]): Shader[] =>
  [...finals, "light" as const].map((output) => withOutput(shader, output));

const OVERVIEW_SIDE = 1536;

interface Overview {
  readonly key: string;
  readonly renderer: Renderer;
  readonly picture: DeferredPass;
  readonly kept: Kept | undefined;
}

export interface RendererOptions extends IterateOptions {
  /** Whether its last pass has an unsharp mask. It has that in every picture or in none, so that no program is needed twice. */
  readonly sharpens?: boolean;
}

/** Turns scenes into pictures: iterate, shade, average. */
export class Renderer {
  readonly gpu: Gpu;
  readonly zoomImages: ZoomCache;
  titleAssets: TitleAssets = NO_TITLE_ASSETS;
  readonly #sharpens: boolean;
  readonly #iterate: IteratePass;
  readonly #supersampler: Supersampler;
  readonly #effects: PostPass;
  readonly #stage: Compositor;
  readonly #mask: SampleMask;
  readonly #meanLight: Target;
  readonly #overviews: Overview[] = [];

  constructor(gpu: Gpu, options: RendererOptions = {}) {
    this.gpu = gpu;
    this.#sharpens = options.sharpens ?? false;
    this.#iterate = new IteratePass(gpu, options);
    this.zoomImages = new ZoomCache(gpu, this.#iterate);
    this.#supersampler = new Supersampler(gpu, this.#iterate);
    this.#effects = new PostPass(gpu);
    this.#stage = new Compositor(gpu);
    this.#mask = new SampleMask(gpu);
    this.#meanLight = new Target(gpu, gpu.blendsFloats ? gpu.gl.RGBA32F : gpu.gl.RGBA16F);
  }

  /** Compiles all that a timeline needs, so that nothing stalls in mid-show. */
  prepare(timeline: Timeline): void {
    const shaders = this.shadersFor(timeline);
    // Begun together, so that a driver may work on several at once.
    this.gpu.hasCompiled(shaders);
    for (const shader of shaders) this.gpu.program(shader);
  }

  /** All that a timeline needs. Some come several times. */
  shadersFor(timeline: Timeline): Shader[] {
    const shots = flattenShots(timeline);
    const staging = stageShaders(timeline);
    const finals: Output[] = staging.length > 0 ? ["rgba", "values"] : ["rgba"];
    // Whether a zoom is deep depends on the size, which the player changes as it goes.
    const scenes = shots
      .flatMap(coveringScenes)
      .flatMap((scene) => EXTREME_SIZES.flatMap((size) => this.#fieldShaders(scene, size, finals)));
    const others = [MEAN_SHADER, ...RESAMPLE_SHADERS].flatMap((shader) => outputsOf(shader, finals));
    const last = this.#lastPasses([...others, ...effectShaders(timeline, finals)]);
    return [...scenes, withOutput(MEAN_SHADER, "light"), ...last, ...staging];
  }

  /** Those that depend on a scene, for a shot that may be in a transition. */
  shadersOf(scene: Scene, size: Size): Shader[] {
    const finals = ["rgba", "values"] as const;
    return [...this.#fieldShaders(scene, size, finals), ...this.#lastPasses(effectShaders(stillOf(scene), finals))];
  }

  #lastPasses(shaders: Shader[]): Shader[] {
    return this.#sharpens ? shaders.map(withSharpening) : shaders;
  }

  #fieldShaders(scene: Scene, size: Size, finals: readonly Output[]): Shader[] {
    const { shaders, lanes } = this.#iterate.needsOf(scene, size);
    const supersampled = this.#supersampler.shadersOf({ scene, size, samples: SAMPLES_PER_PASS });
    const resampled = isSlow(scene, size) ? this.zoomImages.shadersOf(scene, size) : [];
    return [...shaders, ...supersampled, ...resampled, ...outputsOf(fieldShader(scene, lanes), finals)];
  }

  /** A whole frame: its shot or two, each exposed as `plan` says, and its titles. */
  *frame(
    composition: Composition,
    size: Size,
    plan: (side: ShotState) => RenderRequest,
    onSample?: OnSamples,
  ): Work<DeferredPass> {
    const { leaving, titles } = composition;
    const before = leaving && { ...plan(leaving), drawsHiddenRows: leaving.type === "wipe" };
    const own = plan(composition);
    const [small, smallBefore] = own.tile ? yield* this.#overview(composition, own, before) : [];
    const kept =
      leaving &&
      before &&
      this.#stage.keep(leaving, yield* this.expose(before, undefined, own, smallBefore?.picture), before);
    const front = smallBefore?.kept?.uniforms.front;
    const joined = kept && front ? { ...kept, uniforms: { ...kept.uniforms, front } } : kept;
    const staged = (picture: DeferredPass): DeferredPass =>
      this.#stage.join(picture, joined, titles, this.titleAssets, size, own.tile);
    const onStaged: OnSamples | undefined = onSample && ((soFar, samples) => onSample(staged(soFar), samples));
    return staged(yield* this.expose(own, onStaged, before, small?.picture));
  }

  /** What a tile cannot know by itself, from a small picture of each shot: its glow, and how far a wipe has come. */
  *#overview(
    { leaving }: Composition,
    own: RenderRequest,
    before: RenderRequest | undefined,
  ): Work<(Overview | undefined)[]> {
    const seen: (Overview | undefined)[] = [];
    for (const [side, exposure] of [own, before].entries()) {
      const wipe = side === 1 && leaving?.type === "wipe" ? leaving : undefined;
      if (!exposure || !(wipe || exposure.scene.bloom > 0)) continue;
      const { tile: _, ...whole } = exposure;
      const key = JSON.stringify([whole.scene, wipe?.progress]);
      const known = this.#overviews[side];
      if (known?.key !== key) {
        const renderer = known?.renderer ?? new Renderer(this.gpu);
        const size = scaleSize(whole.size, Math.min(OVERVIEW_SIDE / Math.max(whole.size.width, whole.size.height), 1));
        const small = { ...whole, size, samples: Math.max(whole.samples, 4), subframes: undefined };
        const picture = yield* renderer.expose(small);
        this.#overviews[side] = { key, renderer, picture, kept: wipe && renderer.#stage.keep(wipe, picture, small) };
      }
      seen[side] = this.#overviews[side];
    }
    return seen;
  }

  /** With every sample of every pixel in its exact place. */
  *render(scene: Scene, size: Size, samples: number): Work<DeferredPass> {
    return yield* this.expose({ scene, size, samples, isAdaptive: false });
  }

  /**
   * `onSample` gets the picture so far after each pass but the last. Zoom images that are not at hand are computed, in
   * place of any that neither this exposure nor the `other` in its frame needs.
   */
  *expose(
    exposure: RenderRequest,
    onSample?: OnSamples,
    other?: RenderRequest,
    small?: DeferredPass,
  ): Work<DeferredPass> {
    const { scene, size, samples, subframes, isAdaptive, sources, tile } = exposure;
    const finished = (picture: DeferredPass): DeferredPass => {
      const own = this.#effects.apply(exposure, picture, small);
      return this.#sharpens ? sharpened(own, exposure.sharpening ?? 0) : own;
    };
    if (this.#supersampler.accepts(exposure)) {
      const rows: Span = tile || exposure.drawsHiddenRows ? [0, (tile?.size ?? size).height] : visibleRows(scene, size);
      const onFinished: OnSamples | undefined = onSample && ((soFar, taken) => onSample(finished(soFar), taken));
      return finished(yield* this.#supersampler.draw(exposure, rows, onFinished));
    }
    const needed = [sources?.outer, sources?.inner];
    for (const zoomImage of needed)
      if (zoomImage)
        yield* this.zoomImages.compute(zoomImage, [...needed, other?.sources?.outer, other?.sources?.inner]);
    const { gl } = this.gpu;
    // A zoom image has its own samples, so only motion calls for more than one.
    const pattern = samplePattern(sources && !subframes ? 1 : samples);
    const pilot = isAdaptive ? pilotSamples(pattern.length, subframes !== undefined) : Infinity;
    let [mask, counts]: [SampleMask?, DeferredPass["counts"]?] = [];
    const mean = (): DeferredPass => ({
      size: tile?.size ?? size,
      counts,
      shader: MEAN_SHADER,
      uniforms: { meanLight: this.#meanLight.texture },
    });
    for (const [index, jitter] of pattern.entries()) {
      if (index > 0) {
        onSample?.(finished(mean()), index);
        yield "slice";
      }
      if (index === pilot) mask = this.#mask.survey(this.#meanLight, pilot, subframes !== undefined);
      const moment = subframes?.[index] ?? scene;
      const sample = sources
        ? this.zoomImages.picture(moment, size, sources)
        : yield* this.#sample({ scene: moment, size, jitter, mask, tile });
      if (pattern.length === 1) return finished(sample);
      counts = sample.counts;
      const surface = mask?.over(this.#meanLight, 1) ?? this.#meanLight.shape(sample.size);
      // A running mean: sample n has a share of 1/n.
      if (index > 0) gl.enable(gl.BLEND);
      gl.blendColor(0, 0, 0, 1 / (index + 1));
      gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
      drawPass(this.gpu, sample, "light", surface);
      gl.disable(gl.BLEND);
    }
    return finished(mean());
  }

  /** The numbers at the pixel centres, top row first, with −1 inside. */
  *measure(scene: Scene, size: Size, kind: DataKind): Work<Float32Array<ArrayBuffer>> {
    return readField(yield* this.#iterate.run({ scene, size, jitter: [0, 0], reading: kind }), kind);
  }

  *#sample(request: Omit<FieldRequest, "reading">): Work<DeferredPass> {
    const { scene, size } = request;
    const field = yield* this.#iterate.run({ ...request, reading: "picture" });
    return { ...fieldPicture(scene, size, field), counts: { field } };
  }
}

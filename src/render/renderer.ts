import { type Size, scaleSize } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Composition, Side } from "../timeline/composition.ts";
import { flattened } from "../timeline/layers.ts";
import { stillOf, type Timeline } from "../timeline/timeline.ts";
import { EffectsPass, effectShaders } from "./effects/effects-pass.ts";
import { visibleRows } from "./effects/finish.ts";
import { sharpened, withSharpening } from "./effects/sharpen.ts";
import type { Exposure } from "./exposure.ts";
import type { DataKind } from "./field.ts";
import { fieldPicture, fieldShader } from "./field-shading.ts";
import type { Gpu, Span } from "./gpu.ts";
import { type FieldRequest, type IterateOptions, IteratePass, isSlow } from "./iterate-pass.ts";
import { drawPicture, MEAN_SHADER, type Output, type Picture, withOutput } from "./picture.ts";
import { readField } from "./read-field.ts";
import { KeyframeStore } from "./reuse/keyframe-store.ts";
import { RESAMPLE_SHADERS } from "./reuse/resampler.ts";
import { pilotSamples, SampleMask } from "./sample-mask.ts";
import { samplePattern } from "./sample-pattern.ts";
import type { Shader } from "./shader-source.ts";
import { type Artwork, NO_ARTWORK } from "./stage/artwork.ts";
import { type Kept, Stage, stageShaders } from "./stage/stage.ts";
import { type OnSamples, SAMPLES_PER_PASS, Supersampler } from "./supersampler.ts";
import { Target } from "./target.ts";
import { coveringScenes } from "./warm-up.ts";
import type { Work } from "./work.ts";

const EXTREME_SIZES = [16, 8192].map((side) => ({ width: side, height: side }));

const outputsOf = (shader: Shader, finals: readonly Output[]): Shader[] =>
  [...finals, "light" as const].map((output) => withOutput(shader, output));

const OVERVIEW_SIDE = 1536;

interface Overview {
  readonly key: string;
  readonly renderer: Renderer;
  readonly picture: Picture;
  readonly kept: Kept | undefined;
}

export interface RendererOptions extends IterateOptions {
  /** Whether its last pass has an unsharp mask. It has that in every picture or in none, so that no program is needed twice. */
  readonly sharpens?: boolean;
}

/** Turns scenes into pictures: iterate, shade, average. */
export class Renderer {
  readonly gpu: Gpu;
  readonly keyframes: KeyframeStore;
  artwork: Artwork = NO_ARTWORK;
  readonly #sharpens: boolean;
  readonly #iterate: IteratePass;
  readonly #supersampler: Supersampler;
  readonly #effects: EffectsPass;
  readonly #stage: Stage;
  readonly #mask: SampleMask;
  readonly #meanLight: Target;
  readonly #overviews: Overview[] = [];

  constructor(gpu: Gpu, options: RendererOptions = {}) {
    this.gpu = gpu;
    this.#sharpens = options.sharpens ?? false;
    this.#iterate = new IteratePass(gpu, options);
    this.keyframes = new KeyframeStore(gpu, this.#iterate);
    this.#supersampler = new Supersampler(gpu, this.#iterate);
    this.#effects = new EffectsPass(gpu);
    this.#stage = new Stage(gpu);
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
    const shots = flattened(timeline);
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
    const resampled = isSlow(scene, size) ? this.keyframes.shadersOf(scene, size) : [];
    return [...shaders, ...supersampled, ...resampled, ...outputsOf(fieldShader(scene, lanes), finals)];
  }

  /** A whole frame: its shot or two, each exposed as `plan` says, and its titles. */
  *frame(composition: Composition, size: Size, plan: (side: Side) => Exposure, onSample?: OnSamples): Work<Picture> {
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
    const staged = (picture: Picture): Picture =>
      this.#stage.join(picture, joined, titles, this.artwork, size, own.tile);
    const onStaged: OnSamples | undefined = onSample && ((soFar, samples) => onSample(staged(soFar), samples));
    return staged(yield* this.expose(own, onStaged, before, small?.picture));
  }

  /** What a tile cannot know by itself, from a small picture of each shot: its glow, and how far a wipe has come. */
  *#overview({ leaving }: Composition, own: Exposure, before: Exposure | undefined): Work<(Overview | undefined)[]> {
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
        const small = { ...whole, size, samples: Math.max(whole.samples, 4), moments: undefined };
        const picture = yield* renderer.expose(small);
        this.#overviews[side] = { key, renderer, picture, kept: wipe && renderer.#stage.keep(wipe, picture, small) };
      }
      seen[side] = this.#overviews[side];
    }
    return seen;
  }

  /** With every sample of every pixel in its exact place. */
  *render(scene: Scene, size: Size, samples: number): Work<Picture> {
    return yield* this.expose({ scene, size, samples, isAdaptive: false });
  }

  /**
   * `onSample` gets the picture so far after each pass but the last. Keyframes that are not at hand are computed, in
   * place of any that neither this exposure nor the `other` in its frame needs.
   */
  *expose(exposure: Exposure, onSample?: OnSamples, other?: Exposure, small?: Picture): Work<Picture> {
    const { scene, size, samples, moments, isAdaptive, sources, tile } = exposure;
    const finished = (picture: Picture): Picture => {
      const own = this.#effects.apply(exposure, picture, small);
      return this.#sharpens ? sharpened(own, exposure.sharpening ?? 0) : own;
    };
    if (this.#supersampler.accepts(exposure)) {
      const rows: Span = tile || exposure.drawsHiddenRows ? [0, (tile?.size ?? size).height] : visibleRows(scene, size);
      const onFinished: OnSamples | undefined = onSample && ((soFar, taken) => onSample(finished(soFar), taken));
      return finished(yield* this.#supersampler.draw(exposure, rows, onFinished));
    }
    const needed = [sources?.outer, sources?.inner];
    for (const keyframe of needed)
      if (keyframe) yield* this.keyframes.compute(keyframe, [...needed, other?.sources?.outer, other?.sources?.inner]);
    const { gl } = this.gpu;
    // A keyframe has its own samples, so only motion calls for more than one.
    const pattern = samplePattern(sources && !moments ? 1 : samples);
    const pilot = isAdaptive ? pilotSamples(pattern.length, moments !== undefined) : Infinity;
    let [mask, counts]: [SampleMask?, Picture["counts"]?] = [];
    const mean = (): Picture => ({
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
      if (index === pilot) mask = this.#mask.survey(this.#meanLight, pilot, moments !== undefined);
      const moment = moments?.[index] ?? scene;
      const sample = sources
        ? this.keyframes.picture(moment, size, sources)
        : yield* this.#sample({ scene: moment, size, jitter, mask, tile });
      if (pattern.length === 1) return finished(sample);
      counts = sample.counts;
      const surface = mask?.over(this.#meanLight, 1) ?? this.#meanLight.shape(sample.size);
      // A running mean: sample n has a share of 1/n.
      if (index > 0) gl.enable(gl.BLEND);
      gl.blendColor(0, 0, 0, 1 / (index + 1));
      gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
      drawPicture(this.gpu, sample, "light", surface);
      gl.disable(gl.BLEND);
    }
    return finished(mean());
  }

  /** The numbers at the pixel centres, top row first, with −1 inside. */
  *measure(scene: Scene, size: Size, kind: DataKind): Work<Float32Array<ArrayBuffer>> {
    return readField(yield* this.#iterate.run({ scene, size, jitter: [0, 0], reading: kind }), kind);
  }

  *#sample(request: Omit<FieldRequest, "reading">): Work<Picture> {
    const { scene, size } = request;
    const field = yield* this.#iterate.run({ ...request, reading: "picture" });
    return { ...fieldPicture(scene, size, field), counts: { field } };
  }
}

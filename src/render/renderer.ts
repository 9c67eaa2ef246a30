import type { Size, Vector } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { EffectsPass } from "./effects/effects-pass.ts";
import type { Exposure } from "./exposure.ts";
import type { DataKind } from "./field.ts";
import { fieldPicture, fieldShader } from "./field-shading.ts";
import type { Gpu } from "./gpu.ts";
import { type IterateOptions, IteratePass } from "./iterate-pass.ts";
import { drawPicture, MEAN_SHADER, type Picture, withOutput } from "./picture.ts";
import { readField } from "./read-field.ts";
import type { Sources } from "./reuse/keyframe.ts";
import { KeyframeStore, resampleShader } from "./reuse/keyframe-store.ts";
import { samplePattern } from "./sample-pattern.ts";
import { Target } from "./target.ts";
import { coveringScenes } from "./warm-up.ts";
import type { Work } from "./work.ts";

const EXTREME_SIZES = [16, 8192].map((side) => ({ width: side, height: side }));

/** Turns scenes into pictures: iterate, shade, average. */
export class Renderer {
  readonly gpu: Gpu;
  readonly keyframes: KeyframeStore;
  readonly #iterate: IteratePass;
  readonly #effects: EffectsPass;
  readonly #meanLight: Target;

  constructor(gpu: Gpu, options: IterateOptions = {}) {
    this.gpu = gpu;
    this.#iterate = new IteratePass(gpu, options);
    this.keyframes = new KeyframeStore(gpu, this.#iterate);
    this.#effects = new EffectsPass(gpu);
    this.#meanLight = new Target(gpu, gpu.blendsFloats ? gpu.gl.RGBA32F : gpu.gl.RGBA16F);
  }

  /** Compiles all that a timeline needs, so that nothing stalls in mid-show. */
  prepare(timeline: Timeline): void {
    const pictures = coveringScenes(timeline).flatMap((scene) =>
      // Whether a zoom is deep depends on the size, which the player changes as it goes.
      EXTREME_SIZES.map((size) => fieldShader(scene, this.#iterate.prepare(scene, size))),
    );
    for (const shader of [...pictures, MEAN_SHADER, resampleShader(2)])
      for (const output of ["rgba", "light"] as const) this.gpu.program(withOutput(shader, output));
    this.#effects.prepare(timeline);
  }

  /** `onSample` gets the picture so far after each sample but the last. */
  *render(scene: Scene, size: Size, samples: number, onSample?: (soFar: Picture) => void): Work<Picture> {
    return yield* this.expose({ scene, size, samples }, undefined, onSample);
  }

  /**
   * With `sources` the frame is resampled from the keyframes of a dive. Those that are not at hand are computed, in
   * place of all others.
   */
  *expose(
    { scene, size, samples, moments }: Exposure,
    sources?: Sources,
    onSample?: (soFar: Picture) => void,
  ): Work<Picture> {
    const needed = [sources?.outer, sources?.inner];
    for (const keyframe of needed) if (keyframe) yield* this.keyframes.compute(keyframe, needed);
    const { gl } = this.gpu;
    // A keyframe has its own samples, so only motion calls for more than one.
    const pattern = samplePattern(sources && !moments ? 1 : samples);
    const mean = (): Picture => ({ size, shader: MEAN_SHADER, uniforms: { meanLight: this.#meanLight.texture } });
    for (const [index, jitter] of pattern.entries()) {
      if (index > 0) {
        onSample?.(this.#effects.apply(scene, mean()));
        yield "slice";
      }
      const moment = moments?.[index] ?? scene;
      const sample = sources
        ? this.keyframes.picture(moment, size, sources)
        : yield* this.#sample(moment, size, jitter);
      if (pattern.length === 1) return this.#effects.apply(scene, sample);
      // A running mean: sample n has a share of 1/n.
      if (index > 0) gl.enable(gl.BLEND);
      gl.blendColor(0, 0, 0, 1 / (index + 1));
      gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
      drawPicture(this.gpu, sample, "light", this.#meanLight.shape(size));
      gl.disable(gl.BLEND);
    }
    return this.#effects.apply(scene, mean());
  }

  /** The frame, from keyframes that are at hand. */
  compose(scene: Scene, size: Size, sources: Sources): Picture {
    return this.#effects.apply(scene, this.keyframes.picture(scene, size, sources));
  }

  /** The numbers at the pixel centres, top row first, with −1 inside. */
  *measure(scene: Scene, size: Size, kind: DataKind): Work<Float32Array<ArrayBuffer>> {
    return readField(yield* this.#iterate.run({ scene, size, jitter: [0, 0], reading: kind }), kind);
  }

  *#sample(scene: Scene, size: Size, jitter: Vector): Work<Picture> {
    return fieldPicture(scene, size, yield* this.#iterate.run({ scene, size, jitter, reading: "picture" }));
  }
}

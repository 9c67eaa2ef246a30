import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import { readField } from "./field.ts";
import { FieldShading } from "./field-shading.ts";
import type { Gpu } from "./gpu.ts";
import { type IterateOptions, IteratePass } from "./iterate-pass.ts";
import { drawPicture, type Picture, pictureProgram } from "./picture.ts";
import { samplePattern } from "./sample-pattern.ts";
import { Target } from "./target.ts";
import type { Work } from "./work.ts";

export const DATA_KINDS = ["count", "smooth"] as const;
export type DataKind = (typeof DATA_KINDS)[number];

const MEAN_SHADER = { file: "shade/mean-color.glsl", defines: {} };

/** Turns scenes into pictures: iterate, shade, average. */
export class Renderer {
  readonly gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #shading: FieldShading;
  readonly #meanLight: Target;

  constructor(gpu: Gpu, options: IterateOptions = {}) {
    this.gpu = gpu;
    this.#iterate = new IteratePass(gpu, options);
    this.#shading = new FieldShading(gpu);
    this.#meanLight = new Target(gpu, gpu.blendsFloats ? gpu.gl.RGBA32F : gpu.gl.RGBA16F);
  }

  /** Compiles everything now, so that nothing stalls in mid-show. */
  prepare(): void {
    this.#iterate.prepare();
    for (const output of ["rgba", "light"] as const)
      pictureProgram(this.gpu, this.#shading.shader(this.#iterate.lanes), output);
    pictureProgram(this.gpu, MEAN_SHADER, "rgba");
  }

  /** `onSample` gets the picture so far after each sample but the last. */
  *render(scene: Scene, size: Size, samples: number, onSample?: (soFar: Picture) => void): Work<Picture> {
    const { gl } = this.gpu;
    const isSmooth = scene.coloring === "smooth";
    if (samples === 1) {
      const field = yield* this.#iterate.run({ scene, size, jitter: [0, 0], isSmooth });
      return this.#shading.picture(scene, field);
    }

    const meanLight = this.#meanLight.shape(size);
    const mean = { size, shader: MEAN_SHADER, uniforms: { meanLight: meanLight.texture } };
    for (const [index, jitter] of samplePattern(samples).entries()) {
      if (index > 0) {
        onSample?.(mean);
        yield;
      }
      const field = yield* this.#iterate.run({ scene, size, jitter, isSmooth });
      // A running mean: sample n has a share of 1/n.
      if (index > 0) gl.enable(gl.BLEND);
      gl.blendColor(0, 0, 0, 1 / (index + 1));
      gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
      drawPicture(this.gpu, this.#shading.picture(scene, field), "light", meanLight);
      gl.disable(gl.BLEND);
    }
    return mean;
  }

  /** The numbers at the pixel centres, top row first, with −1 inside. */
  *measure(scene: Scene, size: Size, kind: DataKind): Work<Float32Array<ArrayBuffer>> {
    return readField(yield* this.#iterate.run({ scene, size, jitter: [0, 0], isSmooth: kind === "smooth" }));
  }
}

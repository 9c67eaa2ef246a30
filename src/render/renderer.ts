import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import { readField } from "./field.ts";
import type { Gpu, Surface } from "./gpu.ts";
import { type IterateOptions, IteratePass } from "./iterate-pass.ts";
import { samplePattern } from "./sample-pattern.ts";
import { rowOrder, ShadePass } from "./shade-pass.ts";
import { Target } from "./target.ts";
import type { Work } from "./work.ts";

/** A frame that has been computed, and can be drawn until the renderer begins another. */
export interface Picture {
  readonly size: Size;
  drawTo(surface: Surface): void;
}

export const DATA_KINDS = ["count", "smooth"] as const;
export type DataKind = (typeof DATA_KINDS)[number];

/** Turns scenes into pictures: iterate, shade, average. */
export class Renderer {
  readonly gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #shade: ShadePass;
  readonly #meanLight: Target;

  constructor(gpu: Gpu, options: IterateOptions = {}) {
    this.gpu = gpu;
    this.#iterate = new IteratePass(gpu, options);
    this.#shade = new ShadePass(gpu);
    this.#meanLight = new Target(gpu, gpu.blendsFloats ? gpu.gl.RGBA32F : gpu.gl.RGBA16F);
  }

  /** Compiles everything now, so that nothing stalls in mid-show. */
  prepare(): void {
    this.#iterate.prepare();
    for (const finish of [true, false]) this.#shade.program(this.#iterate.lanes, finish);
    this.gpu.program("output/resolve.glsl");
  }

  /** `onSample` gets the picture so far after each sample but the last. */
  *render(scene: Scene, size: Size, samples: number, onSample?: (soFar: Picture) => void): Work<Picture> {
    const { gl } = this.gpu;
    const isSmooth = scene.coloring === "smooth";
    if (samples === 1) {
      const field = yield* this.#iterate.run({ scene, size, jitter: [0, 0], isSmooth });
      return { size, drawTo: (surface) => this.#shade.draw(scene, field, surface, true) };
    }

    const meanLight = this.#meanLight.shape(size);
    const drawTo = (surface: Surface): void =>
      this.gpu.draw(this.gpu.program("output/resolve.glsl"), surface, {
        meanLight: meanLight.texture,
        rowOrder: rowOrder(surface),
      });
    for (const [index, jitter] of samplePattern(samples).entries()) {
      if (index > 0) {
        onSample?.({ size, drawTo });
        yield;
      }
      const field = yield* this.#iterate.run({ scene, size, jitter, isSmooth });
      // A running mean: sample n has a share of 1/n.
      if (index > 0) gl.enable(gl.BLEND);
      gl.blendColor(0, 0, 0, 1 / (index + 1));
      gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
      this.#shade.draw(scene, field, meanLight, false);
      gl.disable(gl.BLEND);
    }
    return { size, drawTo };
  }

  /** The numbers at the pixel centres, top row first, with −1 inside. */
  *measure(scene: Scene, size: Size, kind: DataKind): Work<Float32Array<ArrayBuffer>> {
    return readField(yield* this.#iterate.run({ scene, size, jitter: [0, 0], isSmooth: kind === "smooth" }));
  }
}

import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import { type DeferredPass, drawPass } from "../iterate/deferred-pass.ts";
import { PackBuffers, type ReadBack } from "./pack-buffers.ts";

/** Reads pictures back as 16-bit RGBA, top row first. */
export class RgbaReader {
  readonly #gpu: Gpu;
  readonly #packed: Target;
  readonly #buffers: PackBuffers;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#packed = new Target(gpu, gpu.gl.RGBA32UI);
    this.#buffers = new PackBuffers(gpu);
  }

  /** Draws a pass and starts to read it back. */
  read(pass: DeferredPass): ReadBack<Uint16Array<ArrayBuffer>> {
    const { width, height } = pass.size;
    const texelsPerRow = Math.ceil(width / 2);
    drawPass(this.#gpu, pass, "rgba16", this.#packed.resize({ width: texelsPerRow, height }));
    const readWords = this.#buffers.begin(this.#packed, (words) => new Uint32Array(words));
    return async () => {
      const levels = new Uint16Array((await readWords()).buffer);
      // A texel holds two pixels, so each row of an odd width ends in a spare pixel, which this removes.
      for (let row = 1; row < height && width % 2; row++)
        levels.copyWithin(4 * width * row, 8 * texelsPerRow * row, 8 * texelsPerRow * row + 4 * width);
      return levels.subarray(0, 4 * width * height);
    };
  }
}

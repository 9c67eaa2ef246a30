import type { Gpu } from "./gpu.ts";
import { drawPicture, type Picture } from "./picture.ts";
import { Target } from "./target.ts";

/** Reads pictures back as 16-bit RGBA, top row first. */
export class RgbaReader {
  readonly #gpu: Gpu;
  readonly #packed: Target;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#packed = new Target(gpu, gpu.gl.RGBA32UI);
  }

  read(picture: Picture): Uint16Array<ArrayBuffer> {
    const { width, height } = picture.size;
    const texels = Math.ceil(width / 2);
    drawPicture(this.#gpu, picture, "words", this.#packed.shape({ width: texels, height }));
    const levels = new Uint16Array(this.#packed.read(new Uint32Array(4 * texels * height)).buffer);
    for (let row = 1; row < height && width % 2; row++)
      levels.copyWithin(4 * width * row, 8 * texels * row, 8 * texels * row + 4 * width);
    return levels.subarray(0, 4 * width * height);
  }
}

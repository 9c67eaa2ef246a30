import type { Gpu } from "./gpu.ts";
import { drawPicture, type Picture } from "./picture.ts";
import { Target } from "./target.ts";

export interface Nv12 {
  readonly bytes: Uint8Array;
  /** Luma, then chroma. */
  readonly layout: PlaneLayout[];
}

/** Reads pictures back as limited-range BT.709 4:2:0, ready for a video encoder. */
export class Nv12Reader {
  readonly #gpu: Gpu;
  readonly #packed: Target;
  #texels = new Uint32Array();
  #planes = new Uint32Array();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#packed = new Target(gpu, gpu.gl.RGBA32UI);
  }

  /** The bytes are overwritten by the next call. */
  read(picture: Picture): Nv12 {
    const [width, height] = [Math.ceil(picture.size.width / 4), Math.ceil(picture.size.height / 2)];
    drawPicture(this.#gpu, picture, "nv12", this.#packed.shape({ width, height }));
    const count = width * height;
    if (this.#texels.length !== count * 4)
      [this.#texels, this.#planes] = [new Uint32Array(count * 4), new Uint32Array(count * 3)];

    const [texels, planes] = [this.#packed.read(this.#texels), this.#planes];
    for (let row = 0; row < height; row++) {
      for (let texel = row * width; texel < (row + 1) * width; texel++) {
        planes[texel + row * width] = texels[texel * 4] ?? 0;
        planes[texel + (row + 1) * width] = texels[texel * 4 + 1] ?? 0;
        planes[texel + 2 * count] = texels[texel * 4 + 2] ?? 0;
      }
    }
    const stride = width * 4;
    return {
      bytes: new Uint8Array(planes.buffer),
      layout: [
        { offset: 0, stride },
        { offset: count * 8, stride },
      ],
    };
  }
}

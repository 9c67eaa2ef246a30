import type { Nv12 } from "../../passes/output.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import { type DeferredPass, drawPass } from "../iterate/deferred-pass.ts";
import { PackBuffers, type ReadBack } from "./pack-buffers.ts";

/** Copies the texels of glsl/output/nv12.glsl, with `width` in each row, into a plane of luma and a plane of chroma. */
function unpack(texels: Uint32Array, width: number, planes: Uint32Array): void {
  const count = texels.length / 4;
  for (let first = 0; first < count; first += width) {
    for (let texel = first; texel < first + width; texel++) {
      planes[texel + first] = texels[texel * 4] ?? 0;
      planes[texel + first + width] = texels[texel * 4 + 1] ?? 0;
      planes[texel + 2 * count] = texels[texel * 4 + 2] ?? 0;
    }
  }
}

/** Reads pictures back as limited-range BT.709 4:2:0, ready for a video encoder. */
export class Nv12Reader {
  readonly #gpu: Gpu;
  readonly #packed: Target;
  readonly #buffers: PackBuffers;
  #texels = new Uint32Array();
  #planes = new Uint32Array();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#packed = new Target(gpu, gpu.gl.RGBA32UI);
    this.#buffers = new PackBuffers(gpu);
  }

  /**
   * Draws a pass and starts to read it back. Several reads may be under way, but they share one array, so awaiting the
   * next read overwrites the bytes of this one.
   */
  read(pass: DeferredPass): ReadBack<Nv12> {
    const width = Math.ceil(pass.size.width / 4);
    const height = Math.ceil(pass.size.height / 2);
    drawPass(this.#gpu, pass, "nv12", this.#packed.resize({ width, height }));
    const readTexels = this.#buffers.begin(this.#packed, (words) => {
      if (this.#texels.length !== words) this.#texels = new Uint32Array(words);
      return this.#texels;
    });
    return async () => {
      const texels = await readTexels();
      const count = width * height;
      if (this.#planes.length !== count * 3) this.#planes = new Uint32Array(count * 3);
      unpack(texels, width, this.#planes);
      const layout = [0, count * 8].map((offset) => ({ offset, stride: width * 4 }));
      return { bytes: new Uint8Array(this.#planes.buffer), layout };
    };
  }
}

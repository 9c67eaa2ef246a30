import type { Gpu } from "./gpu.ts";
import type { Picture } from "./renderer.ts";
import { Target } from "./target.ts";

export interface Nv12 {
  readonly bytes: Uint8Array;
  /** Luma, then chroma. */
  readonly layout: PlaneLayout[];
}

/** Reads pictures back as limited-range BT.709 4:2:0, ready for a video encoder. */
export class Nv12Reader {
  readonly #gpu: Gpu;
  readonly #picture: Target;
  readonly #packed: Target;
  #bytes = new Uint8Array();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#picture = new Target(gpu, gpu.gl.RGBA8);
    this.#packed = new Target(gpu, gpu.gl.RGBA8);
  }

  /** The bytes are overwritten by the next call. */
  read(picture: Picture): Nv12 {
    const gpu = this.#gpu;
    const { width, height } = picture.size;
    const chromaRows = Math.ceil(height / 2);
    const packed = this.#packed.shape({ width: Math.ceil(width / 4), height: height + chromaRows });
    picture.drawTo(this.#picture.shape(picture.size));

    const uniforms = { picture: this.#picture.texture, size: [width, height] };
    gpu.draw(gpu.program("output/nv12.glsl"), packed, uniforms, [0, height]);
    gpu.draw(gpu.program("output/nv12.glsl", { CHROMA: true }), packed, uniforms, [height, chromaRows]);

    const stride = packed.size.width * 4;
    if (this.#bytes.length !== stride * packed.size.height) this.#bytes = new Uint8Array(stride * packed.size.height);
    return {
      bytes: packed.read(this.#bytes),
      layout: [
        { offset: 0, stride },
        { offset: stride * height, stride },
      ],
    };
  }
}

import type { Gpu } from "../gl/gpu.ts";
import type { Target } from "../gl/target.ts";
import { nextTask } from "../gl/work.ts";

/** Pixels that are on their way from the GPU. Calling it waits for them, and throws if the context was lost. */
export type ReadBack<Pixels> = () => Promise<Pixels>;

/** Bytes. A buffer costs its size twice over, on the GPU and in the browser, so anything larger is read without one. */
const LARGEST_BUFFER = 2 ** 25;

/** Reads RGBA32UI targets through pixel pack buffers, so that later frames can be issued before the pixels arrive. */
export class PackBuffers {
  readonly #gpu: Gpu;
  /** Buffers that are not in use. There are never more than there have been reads under way at one time. */
  readonly #spare: WebGLBuffer[] = [];
  readonly #bytesIn = new WeakMap<WebGLBuffer, number>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  /** The target is free to be drawn into again. `allocate` gives the array to fill, once the words have arrived. */
  begin(target: Target, allocate: (words: number) => Uint32Array<ArrayBuffer>): ReadBack<Uint32Array<ArrayBuffer>> {
    const { gl } = this.#gpu;
    const { width, height } = target.size;
    const words = 4 * width * height;
    if (4 * words > LARGEST_BUFFER) {
      const values = target.read(new Uint32Array(words));
      return async () => values;
    }
    const buffer = this.#spare.pop() ?? gl.createBuffer();
    this.#gpu.assertAlive();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
    if (this.#bytesIn.get(buffer) !== 4 * words) gl.bufferData(gl.PIXEL_PACK_BUFFER, 4 * words, gl.STREAM_READ);
    this.#bytesIn.set(buffer, 4 * words);
    gl.bindFramebuffer(gl.FRAMEBUFFER, target.framebuffer);
    gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, 0);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    gl.flush();
    return async () => {
      // Messages are let in before this thread blocks. A fence would not spare it that: Chromium asks its GPU process
      // for the bytes in any case, and the GPU carries on with later frames meanwhile.
      await nextTask();
      const values = allocate(words);
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
      gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, values);
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
      this.#spare.push(buffer);
      this.#gpu.assertAlive();
      return values;
    };
  }
}

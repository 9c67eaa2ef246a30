import type { Gpu } from "../gl/gpu.ts";
import type { Target } from "../gl/target.ts";
import { nextTask } from "../gl/work.ts";

/** A read-back that has been started. Calling the function waits for the pixels, and throws if the context was lost. */
export type ReadBack<Pixels> = () => Promise<Pixels>;

/** A larger target is read synchronously, since a buffer takes its size both on the GPU and in the browser. */
const MAX_BUFFER_BYTES = 2 ** 25;

/** Reads RGBA32UI targets through pixel pack buffers, so that later frames can be issued before the pixels arrive. */
export class PackBuffers {
  readonly #gpu: Gpu;
  /** Buffers that are not in use. There are never more than there have been reads under way at one time. */
  readonly #spare: WebGLBuffer[] = [];
  readonly #bytesIn = new WeakMap<WebGLBuffer, number>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  /**
   * Starts to read a target, which may be drawn into again at once. `allocate` is called when the read is awaited, and
   * gives the array to fill.
   */
  begin(target: Target, allocate: (words: number) => Uint32Array<ArrayBuffer>): ReadBack<Uint32Array<ArrayBuffer>> {
    const { gl } = this.#gpu;
    const { width, height } = target.size;
    const words = 4 * width * height;
    const bytes = 4 * words;
    if (bytes > MAX_BUFFER_BYTES) {
      const values = target.read(new Uint32Array(words));
      return async () => values;
    }
    const buffer = this.#spare.pop() ?? gl.createBuffer();
    this.#gpu.assertAlive();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
    if (this.#bytesIn.get(buffer) !== bytes) gl.bufferData(gl.PIXEL_PACK_BUFFER, bytes, gl.STREAM_READ);
    this.#bytesIn.set(buffer, bytes);
    gl.bindFramebuffer(gl.FRAMEBUFFER, target.framebuffer);
    gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, 0);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    gl.flush();
    return async () => {
      // Pending messages are handled before this thread blocks. A fence would not avoid the block, because Chromium
      // asks its GPU process for the bytes in any case. The GPU carries on with later frames meanwhile.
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

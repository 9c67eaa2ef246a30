import { createFramebufferInfo, type FramebufferInfo } from "twgl.js";
import { Failure } from "../../base/failure.ts";
import { formatSize, type Size, sameSize } from "../../math/geometry.ts";
import { avoidPowerOfTwo } from "../../shader/texture-sides.ts";
import type { Gpu, Surface } from "./gpu.ts";

/** Pixels. Asking whether there was room waits for the GPU, which a live change of resolution must not. */
const SURELY_FITS = 3840 * 2160;
const MOST_WASTE = 4;
/** Texels. */
const NEGLIGIBLE = 2 ** 16;
const NO_SIZE: Size = { width: 0, height: 0 };

/** Textures to draw into and read from. They take memory only once used, and are remade when their shape changes. */
export class Target implements Surface {
  size = NO_SIZE;
  readonly #gpu: Gpu;
  readonly #format: GLenum;
  readonly #filter: GLenum;
  #formats: readonly GLenum[] = [];
  #info: FramebufferInfo | undefined;
  #depth: WebGLRenderbuffer | null = null;
  /** That of its textures. */
  #allocated = NO_SIZE;

  constructor(gpu: Gpu, format: GLenum, filter: GLenum = gpu.gl.NEAREST) {
    this.#filter = filter;
    this.#gpu = gpu;
    this.#format = format;
  }

  get framebuffer(): WebGLFramebuffer | null {
    return this.#info?.framebuffer ?? null;
  }

  get textures(): readonly WebGLTexture[] {
    return this.#info?.attachments ?? [];
  }

  get texture(): WebGLTexture {
    const [first] = this.textures;
    if (!first) throw new Error("A target was read before it was shaped.");
    return first;
  }

  /** `attachments` is the number of its textures, or else the format of each. */
  resize(size: Size, attachments: number | readonly GLenum[] = 1): this {
    const formats = typeof attachments === "number" ? Array<GLenum>(attachments).fill(this.#format) : attachments;
    this.size = size;
    if (sameSize(size, this.#allocated) && formats.join() === this.#formats.join()) return this;
    const { gl } = this.#gpu;
    this.#gpu.assertFits(size);
    this.free();
    this.#formats = formats;
    const options = formats.map((internalFormat) => ({
      internalFormat,
      minMag: this.#filter,
      wrap: gl.CLAMP_TO_EDGE,
    }));
    this.#info = createFramebufferInfo(gl, options, size.width, size.height);
    this.size = size;
    this.#allocated = size;
    if (
      size.width * size.height > SURELY_FITS &&
      gl.checkFramebufferStatus(gl.FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE
    ) {
      this.#gpu.assertAlive();
      throw new Failure(`There is not enough graphics memory for ${formatSize(size)} pixels. Choose a smaller size.`);
    }
    return this;
  }

  /**
   * Like `shape`, but it keeps textures that are up to four times too large, and is then their top left part. That is for
   * shaders that read by `texelFetch`. New textures must be cleared, which takes a software renderer milliseconds for each megabyte.
   */
  reserve(size: Size, attachments: number): this {
    const { width, height } = this.#allocated;
    const grown = { width: Math.max(size.width, width), height: Math.max(size.height, height) };
    const isWasteful = grown.width * grown.height > Math.max(MOST_WASTE * size.width * size.height, NEGLIGIBLE);
    const wanted = isWasteful || attachments !== this.#formats.length ? size : grown;
    this.resize({ width: avoidPowerOfTwo(wanted.width), height: avoidPowerOfTwo(wanted.height) }, attachments);
    this.size = size;
    return this;
  }

  /** Gives its memory back, until it is shaped again. */
  free(): void {
    const { gl } = this.#gpu;
    for (const texture of this.textures) gl.deleteTexture(texture);
    gl.deleteFramebuffer(this.framebuffer);
    gl.deleteRenderbuffer(this.#depth);
    this.#depth = null;
    this.#info = undefined;
    this.#formats = [];
    this.size = NO_SIZE;
    this.#allocated = NO_SIZE;
  }

  /** Its framebuffer, which has a depth buffer from now until it is shaped anew. */
  withDepth(): WebGLFramebuffer {
    const { gl } = this.#gpu;
    const { framebuffer } = this;
    const size = this.#allocated;
    if (!framebuffer) throw new Error("A target was masked before it was shaped.");
    if (this.#depth) return framebuffer;
    this.#depth = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, this.#depth);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, size.width, size.height);
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, this.#depth);
    return framebuffer;
  }

  /** Waits for the GPU, so it is never called in the live loop. Four values a texel, row 0 first. */
  read<Values extends Uint8Array | Uint32Array | Float32Array>(into: Values, attachment = 0): Values {
    const { gl } = this.#gpu;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.readBuffer(gl.COLOR_ATTACHMENT0 + attachment);
    const format = into instanceof Uint32Array ? gl.RGBA_INTEGER : gl.RGBA;
    const type =
      into instanceof Float32Array ? gl.FLOAT : into instanceof Uint32Array ? gl.UNSIGNED_INT : gl.UNSIGNED_BYTE;
    gl.readPixels(0, 0, this.size.width, this.size.height, format, type, into);
    this.#gpu.assertAlive();
    return into;
  }
}

/** For linear light that is read with a bilinear filter. */
export function filteredTarget(gpu: Gpu): Target {
  return new Target(gpu, gpu.gl.RGBA16F, gpu.gl.LINEAR);
}

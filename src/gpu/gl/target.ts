import { createFramebufferInfo, type FramebufferInfo } from "twgl.js";
import { Failure } from "../../base/failure.ts";
import { itemAt } from "../../base/lists.ts";
import { formatSize, type Size, sameSize } from "../../math/geometry.ts";
import { avoidPowerOfTwo } from "../../shader/texture-sides.ts";
import type { Gpu, Surface } from "./gpu.ts";

/**
 * Allocations up to this size are assumed to succeed. Checking one waits for the GPU, which a change of resolution
 * during live play must not do.
 */
const MAX_UNCHECKED_PIXELS = 3840 * 2160;
/** `reserve` keeps textures with up to this many times the texels that are needed. */
const MAX_OVERSIZE_FACTOR = 4;
/** `reserve` keeps textures of up to this many texels, however few are needed. */
const NEGLIGIBLE_TEXELS = 2 ** 16;
const NO_SIZE: Size = { width: 0, height: 0 };

/** A render target: a framebuffer and its textures. It takes no memory until `resize` or `reserve` is called. */
export class Target implements Surface {
  /** The size of the part that is in use, which after `reserve` may be less than the textures' size. */
  size = NO_SIZE;
  readonly #gpu: Gpu;
  readonly #format: GLenum;
  readonly #filter: GLenum;
  #formats: readonly GLenum[] = [];
  /** There are several only where the textures are more than one draw can write. */
  #groups: readonly FramebufferInfo[] = [];
  #depth: WebGLRenderbuffer | null = null;
  #wrapsAround = false;
  /** The size of the textures. */
  #allocated = NO_SIZE;

  constructor(gpu: Gpu, format: GLenum, filter: GLenum = gpu.gl.NEAREST) {
    this.#filter = filter;
    this.#gpu = gpu;
    this.#format = format;
  }

  get framebuffer(): WebGLFramebuffer | null {
    return this.#groups[0]?.framebuffer ?? null;
  }

  get laterFramebuffers(): readonly WebGLFramebuffer[] {
    return this.#groups.slice(1).map(({ framebuffer }) => framebuffer);
  }

  get textures(): readonly WebGLTexture[] {
    return this.#groups.flatMap(({ attachments }) => attachments);
  }

  /** Only kernels write more than any GPU can take, and their targets are of full floats. */
  get #texturesPerDraw(): number {
    return this.#format === this.#gpu.gl.RGBA32F ? this.#gpu.maxAttachments : this.#formats.length;
  }

  get wrapsAround(): boolean {
    return this.#wrapsAround;
  }

  /** The first attachment. */
  get texture(): WebGLTexture {
    const [first] = this.textures;
    if (!first) throw new Error("A target was read before it was given a size.");
    return first;
  }

  /**
   * Allocates new textures, unless the size and the formats are unchanged. `attachments` is the number of textures in
   * the target's own format, or a list with the format of each.
   */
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
    const perDraw = this.#texturesPerDraw;
    this.#groups = Array.from({ length: Math.ceil(formats.length / perDraw) }, (_, group) =>
      createFramebufferInfo(gl, options.slice(group * perDraw, (group + 1) * perDraw), size.width, size.height),
    );
    this.size = size;
    this.#allocated = size;
    const isLarge = size.width * size.height > MAX_UNCHECKED_PIXELS;
    if (isLarge && gl.checkFramebufferStatus(gl.FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE) {
      this.#gpu.assertAlive();
      throw new Failure(`There is not enough graphics memory for ${formatSize(size)} pixels. Choose a smaller size.`);
    }
    return this;
  }

  /**
   * Like `resize`, but keeps textures that are somewhat too large, and uses their top left part. That suits only
   * shaders that read by `texelFetch`. It saves time because new textures must be cleared, which takes a software
   * renderer milliseconds for each megabyte.
   */
  reserve(size: Size, attachments: number): this {
    const { width, height } = this.#allocated;
    const grown = { width: Math.max(size.width, width), height: Math.max(size.height, height) };
    const isWasteful =
      grown.width * grown.height > Math.max(MAX_OVERSIZE_FACTOR * size.width * size.height, NEGLIGIBLE_TEXELS);
    const wanted = isWasteful || attachments !== this.#formats.length ? size : grown;
    const padded = { width: avoidPowerOfTwo(wanted.width), height: avoidPowerOfTwo(wanted.height) };
    this.resize(this.#gpu.fits(padded) ? padded : wanted, attachments);
    this.size = size;
    return this;
  }

  /** Whether a filtered read past the left or right edge comes round from the other side, until the textures are reallocated. */
  wrapAround(isOn: boolean): this {
    if (isOn === this.#wrapsAround) return this;
    const { gl } = this.#gpu;
    this.#wrapsAround = isOn;
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, isOn ? gl.REPEAT : gl.CLAMP_TO_EDGE);
    return this;
  }

  /** Frees the target's memory, until it is given a size again. */
  free(): void {
    const { gl } = this.#gpu;
    for (const texture of this.textures) gl.deleteTexture(texture);
    for (const { framebuffer } of this.#groups) gl.deleteFramebuffer(framebuffer);
    gl.deleteRenderbuffer(this.#depth);
    this.#depth = null;
    this.#wrapsAround = false;
    this.#groups = [];
    this.#formats = [];
    this.size = NO_SIZE;
    this.#allocated = NO_SIZE;
  }

  /** Gives the framebuffer with a depth buffer attached, which lasts until the textures are reallocated. */
  withDepth(): WebGLFramebuffer {
    const { gl } = this.#gpu;
    const { framebuffer } = this;
    const size = this.#allocated;
    if (!framebuffer) throw new Error("A target was masked before it was given a size.");
    if (this.#depth) return framebuffer;
    this.#depth = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, this.#depth);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, size.width, size.height);
    for (const group of this.#groups) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, group.framebuffer);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, this.#depth);
    }
    return framebuffer;
  }

  /**
   * Reads an attachment back, with four values for each texel and row 0 first. It waits for the GPU, so the live loop
   * must never call it.
   */
  read<Values extends Uint8Array | Uint32Array | Float32Array>(into: Values, attachment = 0): Values {
    const { gl } = this.#gpu;
    const perDraw = this.#texturesPerDraw;
    gl.bindFramebuffer(gl.FRAMEBUFFER, itemAt(this.#groups, Math.floor(attachment / perDraw)).framebuffer);
    gl.readBuffer(gl.COLOR_ATTACHMENT0 + (attachment % perDraw));
    const format = into instanceof Uint32Array ? gl.RGBA_INTEGER : gl.RGBA;
    const type =
      into instanceof Float32Array ? gl.FLOAT : into instanceof Uint32Array ? gl.UNSIGNED_INT : gl.UNSIGNED_BYTE;
    gl.readPixels(0, 0, this.size.width, this.size.height, format, type, into);
    this.#gpu.assertAlive();
    return into;
  }
}

/** A half-float target with bilinear filtering. */
export function filteredTarget(gpu: Gpu): Target {
  return new Target(gpu, gpu.gl.RGBA16F, gpu.gl.LINEAR);
}

import { createFramebufferInfo, type ProgramInfo, setUniforms } from "twgl.js";
import { Failure } from "../../base/failure.ts";
import type { Span } from "../../math/geometry.ts";
import { formatSize, type Size } from "../../math/geometry.ts";
import type { Shader } from "../../shader/source.ts";
import { isTable, type Uniforms } from "../../shader/uniforms.ts";
import { driverOf, type FastPath, knownFaults, rendererOf } from "./fast-paths.ts";
import { countFloatAttachments, MIN_FLOAT_ATTACHMENTS } from "./float-attachments.ts";
import { Programs } from "./programs.ts";
import { TableTextures } from "./table-textures.ts";
import { TrapTextures } from "./trap-textures.ts";

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** A destination for a draw. A null framebuffer is the canvas. */
export interface Surface {
  readonly framebuffer: WebGLFramebuffer | null;
  /** Where one draw cannot write all of a target's textures: a framebuffer for each further group of them. */
  readonly laterFramebuffers?: readonly WebGLFramebuffer[];
  readonly size: Size;
  /** Whether draws use the depth test, by which a `SampleMask` drops fragments. */
  readonly testsDepth?: boolean;
}

/** Thrown where the browser lacks WebGL2, or cannot draw into float textures. */
export class NoWebGl2 extends Failure {
  override readonly code = "no-webgl2";
}

/** Thrown once the WebGL context is lost. Only a new `Gpu` can draw again. */
export class ContextLost extends Failure {
  override readonly code = "context-lost";
}

/** A WebGL2 context and its compiled programs. After a loss of the context, the caller must make a new `Gpu`. */
export class Gpu {
  readonly canvas: Canvas;
  readonly gl: WebGL2RenderingContext;
  /** The renderer string that the driver reports. */
  readonly name: string;
  readonly isSoftware: boolean;
  /** Whether blending works on 32-bit float targets. */
  readonly blendsFloats: boolean;
  /** The most RGBA32F textures that one draw can write. */
  readonly maxAttachments: number;
  /** The longest side of a texture, in texels. */
  readonly maxSide: number;
  /** The fast paths that this driver is known to get wrong. */
  readonly avoided: readonly FastPath[];
  readonly trapTextures: TrapTextures;
  readonly #tables: TableTextures;
  readonly #programs: Programs;
  /** A framebuffer of one pixel, which `finish` reads back to wait for the GPU. */
  #syncFramebuffer: WebGLFramebuffer | undefined;

  /** `avoided` replaces the known faults of the driver. */
  constructor(canvas: Canvas, avoided?: readonly FastPath[]) {
    const options: WebGLContextAttributes = {
      alpha: false,
      antialias: false,
      depth: false,
      powerPreference: "high-performance",
    };
    const gl = canvas.getContext("webgl2", options) as WebGL2RenderingContext | null;
    if (!gl?.getExtension("EXT_color_buffer_float")) {
      throw new NoWebGl2(
        "This browser offers no WebGL2 with float textures. Turn on hardware acceleration in its settings, or update the graphics driver.",
      );
    }
    this.canvas = canvas;
    this.gl = gl;
    this.name = rendererOf(gl);
    this.isSoftware = /llvmpipe|softpipe|swiftshader|basic render|software/i.test(this.name);
    this.avoided = avoided ?? knownFaults()[driverOf(gl)] ?? [];
    this.maxAttachments = this.allows("attachments") ? countFloatAttachments(gl) : MIN_FLOAT_ATTACHMENTS;
    this.maxSide = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE), ...gl.getParameter(gl.MAX_VIEWPORT_DIMS));
    this.blendsFloats = this.allows("floatBlending") && gl.getExtension("EXT_float_blend") !== null;
    this.#programs = new Programs(this);
    this.#tables = new TableTextures(gl, this.maxSide);
    this.trapTextures = new TrapTextures(gl);
    // The driver's own dithering would make one GPU's bytes differ from another's.
    gl.disable(gl.DITHER);
  }

  allows(path: FastPath): boolean {
    return !this.avoided.includes(path);
  }

  /** A shader's program. The first call for a shader may block while it compiles. */
  program(shader: Shader): ProgramInfo {
    return this.#programs.get(shader);
  }

  /** Starts to compile the shaders that are new, and does not wait. A driver may then compile several at once. */
  startCompiling(shaders: readonly Shader[]): void {
    for (const shader of shaders) this.#programs.start(shader);
  }

  /** Starts to compile the shaders that are new, and tells whether `program` could give all of them without waiting. */
  pollCompilation(shaders: readonly Shader[]): boolean {
    this.startCompiling(shaders);
    return shaders.every((shader) => this.#programs.isReady(shader));
  }

  /** Runs a program over a surface, or over some of its rows and columns. */
  draw(program: ProgramInfo, surface: Surface, uniforms: Uniforms, rows?: Span, columns?: Span): void {
    const { gl } = this;
    const [top, height] = rows ?? [0, surface.size.height];
    const [left, width] = columns ?? [0, surface.size.width];
    gl.viewport(left, top, width, height);
    gl.useProgram(program.program);
    const bound = Object.entries(uniforms).map(([name, value]) => [
      name,
      isTable(value) ? this.#tables.textureFor(name, value) : value,
    ]);
    setUniforms(program, Object.fromEntries(bound));
    if (surface.testsDepth) gl.enable(gl.DEPTH_TEST);
    for (const [group, framebuffer] of [surface.framebuffer, ...(surface.laterFramebuffers ?? [])].entries()) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      program.uniformSetters.attachmentGroup?.(group);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
    if (surface.testsDepth) gl.disable(gl.DEPTH_TEST);
  }

  /** Resizes the canvas if needed, which clears it, and gives it as a surface. */
  screen(size: Size): Surface {
    const { canvas, gl } = this;
    if (canvas.width !== size.width) canvas.width = size.width;
    if (canvas.height !== size.height) canvas.height = size.height;
    if (gl.drawingBufferWidth !== size.width || gl.drawingBufferHeight !== size.height) {
      this.assertAlive();
      throw new Failure(`This browser cannot make a canvas of ${formatSize(size)}. Choose a smaller size.`);
    }
    return { framebuffer: null, size };
  }

  /**
   * The given size if this GPU can draw it, and otherwise the largest size that it can draw with the same aspect ratio.
   */
  largestWithin(size: Size): Size {
    const scale = Math.min(this.maxSide / Math.max(size.width, size.height), 1);
    return { width: Math.max(Math.floor(size.width * scale), 1), height: Math.max(Math.floor(size.height * scale), 1) };
  }

  fits({ width, height }: Size): boolean {
    return Math.max(width, height) <= this.maxSide;
  }

  assertFits(size: Size): void {
    if (!this.fits(size)) {
      throw new Failure(
        `${formatSize(size)} is too large for ${this.name}, which draws up to ${this.maxSide} pixels a side. Choose a smaller size.`,
      );
    }
  }

  /**
   * Throws if the context is lost. A lost context fails silently and reads back zeros, so call this after every
   * read-back.
   */
  assertAlive(): void {
    if (this.gl.isContextLost()) {
      throw new ContextLost("The graphics driver was reset or ran out of memory.", {
        remedy: "Try again, perhaps at a smaller size.",
      });
    }
  }

  /**
   * Blocks until the GPU has finished all that was issued. It reads a pixel back, because Chromium updates a fence only
   * a few times a second while nothing is being shown.
   */
  finish(): void {
    const { gl } = this;
    this.#syncFramebuffer ??= createFramebufferInfo(
      gl,
      [{ internalFormat: gl.RGBA8, minMag: gl.NEAREST }],
      1,
      1,
    ).framebuffer;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#syncFramebuffer);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    this.assertAlive();
  }

  /** The milliseconds that the GPU takes over the commands that `draw` issues. It blocks, as `finish` does. */
  time(draw: () => void): number {
    this.finish();
    const began = performance.now();
    draw();
    this.finish();
    return performance.now() - began;
  }

  /** Frees the context and all of its objects now, since browsers allow only a few contexts at a time. */
  dispose(): void {
    this.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}

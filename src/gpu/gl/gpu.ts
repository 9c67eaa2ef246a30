import { createFramebufferInfo, type ProgramInfo, setUniforms } from "twgl.js";
import { Failure } from "../../base/failure.ts";
import type { Span } from "../../math/geometry.ts";
import { formatSize, type Size } from "../../math/geometry.ts";
import type { Shader } from "../../shader/source.ts";
import { isTable, type Uniforms } from "../../shader/uniforms.ts";
import { Programs } from "./programs.ts";
import { TableTextures } from "./table-textures.ts";

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** Somewhere to draw. A null framebuffer is the canvas. */
export interface Surface {
  readonly framebuffer: WebGLFramebuffer | null;
  readonly size: Size;
  /** For the depth buffer of a `SampleMask`. */
  readonly testsDepth?: boolean;
}

export class NoWebGl2 extends Failure {
  override readonly code = "no-webgl2";
}

export class ContextLost extends Failure {
  override readonly code = "context-lost";
}

/** A WebGL2 context and its compiled programs. It does not outlive a loss of the context: make a new one. */
export class Gpu {
  readonly canvas: Canvas;
  readonly gl: WebGL2RenderingContext;
  /** The driver's name for itself. */
  readonly name: string;
  readonly isSoftware: boolean;
  readonly blendsFloats: boolean;
  /** Textures that one draw can write. */
  readonly maxAttachments: number;
  readonly #longestSide: number;
  readonly #tables: TableTextures;
  readonly #programs: Programs;
  #pixel: WebGLFramebuffer | undefined;

  constructor(canvas: Canvas) {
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
    const info = gl.getExtension("WEBGL_debug_renderer_info");
    this.name = String(gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
    this.isSoftware = /llvmpipe|softpipe|swiftshader|basic render|software/i.test(this.name);
    this.maxAttachments = gl.getParameter(gl.MAX_DRAW_BUFFERS);
    this.#programs = new Programs(this);
    this.#tables = new TableTextures(gl);
    this.blendsFloats = gl.getExtension("EXT_float_blend") !== null;
    this.#longestSide = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE), ...gl.getParameter(gl.MAX_VIEWPORT_DIMS));
    // The driver's own dithering would make one GPU's bytes differ from another's.
    gl.disable(gl.DITHER);
  }

  /** Compiled the first time that it is asked for. */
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
    const [first, count] = rows ?? [0, surface.size.height];
    const [left, width] = columns ?? [0, surface.size.width];
    gl.bindFramebuffer(gl.FRAMEBUFFER, surface.framebuffer);
    gl.viewport(left, first, width, count);
    gl.useProgram(program.program);
    const bound = Object.entries(uniforms).map(([name, value]) => [
      name,
      isTable(value) ? this.#tables.textureFor(name, value) : value,
    ]);
    setUniforms(program, Object.fromEntries(bound));
    if (surface.testsDepth) gl.enable(gl.DEPTH_TEST);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    if (surface.testsDepth) gl.disable(gl.DEPTH_TEST);
  }

  /** The canvas, at this size. Resizing clears it. */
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

  /** The size itself, or the largest of its shape that this GPU draws. */
  largestWithin(size: Size): Size {
    const scale = Math.min(this.#longestSide / Math.max(size.width, size.height), 1);
    return { width: Math.max(Math.floor(size.width * scale), 1), height: Math.max(Math.floor(size.height * scale), 1) };
  }

  assertFits(size: Size): void {
    if (Math.max(size.width, size.height) > this.#longestSide) {
      throw new Failure(
        `${formatSize(size)} is too large for ${this.name}, which draws up to ${this.#longestSide} pixels a side. Choose a smaller size.`,
      );
    }
  }

  /** A lost context fails in silence and reads back zeros, so whatever keeps pixels asks this afterwards. */
  assertAlive(): void {
    if (this.gl.isContextLost()) {
      throw new ContextLost("The graphics driver was reset or ran out of memory.", {
        remedy: "Try again, perhaps at a smaller size.",
      });
    }
  }

  /** Blocks until all that was issued is done. Where nothing is being shown, Chromium looks at a fence only a few times a second. */
  finish(): void {
    const { gl } = this;
    this.#pixel ??= createFramebufferInfo(gl, [{ internalFormat: gl.RGBA8, minMag: gl.NEAREST }], 1, 1).framebuffer;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#pixel);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    this.assertAlive();
  }

  /** The milliseconds that some draws take. It blocks, as `finish` does. */
  time(draw: () => void): number {
    this.finish();
    const began = performance.now();
    draw();
    this.finish();
    return performance.now() - began;
  }

  /** Frees everything at once: browsers allow only a few contexts. */
  dispose(): void {
    this.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}

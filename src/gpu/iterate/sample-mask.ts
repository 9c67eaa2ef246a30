import type { Size } from "../../math/geometry.ts";
import { attachmentSize, type Lanes } from "../../passes/iterate/field.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu, Surface } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";

/** Of 255, by which a pixel may look off before it gets more samples. */
const TOLERANCE = 6;

/** The samples that every pixel gets. In motion it takes a few to see what passes. */
export function pilotSamples(samples: number, moves: boolean): number {
  return Math.max(Math.ceil(samples / 8), moves ? 4 : samples > 4 ? 2 : 1);
}

/** The parts of a frame that need more samples than they have. Draws through it leave the rest alone, at no cost. */
export class SampleMask {
  readonly #gpu: Gpu;
  readonly #marks: Target;
  /** The strip that each framebuffer's depth holds. */
  #stamped = new WeakMap<WebGLFramebuffer, number>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#marks = new Target(gpu, gpu.gl.RGBA8);
  }

  survey(meanLight: Target, taken: number, moves: boolean): this {
    const shader = { files: ["sampling/unsettled.glsl"], defines: { MOVES: moves } };
    const uniforms = { meanLight: meanLight.texture, taken, tolerance: TOLERANCE / 255 };
    return this.mark(shader, uniforms, attachmentSize(meanLight.size, 4));
  }

  /** By a shader that writes 1 for each 2×2 block that is to be drawn. */
  mark(shader: Shader, uniforms: Uniforms, blocks: Size): this {
    this.#gpu.draw(this.#gpu.program(shader), this.#marks.resize(blocks), uniforms);
    this.#stamped = new WeakMap();
    return this;
  }

  /** `firstRow` is where a strip begins, in its own texels. */
  surfaceFor(target: Target, lanes: Lanes, firstRow = 0): Surface {
    const { gl } = this.#gpu;
    const framebuffer = target.withDepth();
    if (this.#stamped.get(framebuffer) !== firstRow) {
      this.#stamped.set(framebuffer, firstRow);
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      gl.depthMask(true);
      gl.clearBufferfv(gl.DEPTH, 0, [0]);
      gl.depthFunc(gl.ALWAYS);
      gl.colorMask(false, false, false, false);
      const program = this.#gpu.program({ files: ["sampling/stamp.glsl"], defines: {} });
      const uniforms = { marks: this.#marks.texture, shift: lanes === 4 ? 0 : 1, firstRow };
      this.#gpu.draw(program, { framebuffer, size: target.size, testsDepth: true }, uniforms);
      gl.colorMask(true, true, true, true);
      gl.depthMask(false);
      gl.depthFunc(gl.LEQUAL);
    }
    return { framebuffer, size: target.size, testsDepth: true };
  }
}

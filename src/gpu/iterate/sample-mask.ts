import type { Size } from "../../math/geometry.ts";
import { attachmentSize, type Lanes } from "../../passes/iterate/field.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu, Surface } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";

/** The estimated error, in 8-bit levels, above which a pixel gets more samples. */
const TOLERANCE = 6;

/**
 * The number of samples that every pixel gets before adaptive sampling begins. Motion blur needs at least four, to
 * catch detail that moves through a pixel.
 */
export function unmaskedSampleCount(samples: number, hasMotionBlur: boolean): number {
  const minWithoutBlur = samples > 4 ? 2 : 1;
  return Math.max(Math.ceil(samples / 8), hasMotionBlur ? 4 : minWithoutBlur);
}

/**
 * A set of 2×2 blocks of pixels that need more work. A draw through the mask skips all other pixels at no cost, by an
 * early depth test.
 */
export class SampleMask {
  readonly #gpu: Gpu;
  readonly #blockMask: Target;
  /** For each framebuffer whose depth buffer holds the current mask: the first row of the strip that it holds. */
  #rowInDepth = new WeakMap<WebGLFramebuffer, number>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#blockMask = new Target(gpu, gpu.gl.RGBA8);
  }

  /** Sets the mask to the blocks of a running mean that more samples would still change. */
  selectUnconverged(meanLight: Target, samplesTaken: number, hasMotionBlur: boolean): this {
    const shader = { files: ["sampling/unconverged.glsl"], defines: { MOTION_BLUR: hasMotionBlur } };
    const uniforms = { meanLight: meanLight.texture, samplesTaken, tolerance: TOLERANCE / 255 };
    return this.mark(shader, uniforms, attachmentSize(meanLight.size, 4));
  }

  /** Sets the mask by a shader that writes 1 for each 2×2 block that is to be drawn. `blocks` is the mask's size. */
  mark(shader: Shader, uniforms: Uniforms, blocks: Size): this {
    this.#gpu.draw(this.#gpu.program(shader), this.#blockMask.resize(blocks), uniforms);
    this.#rowInDepth = new WeakMap();
    return this;
  }

  /**
   * The surface through which draws to `target` touch only the masked blocks. For a target that holds a strip of the
   * picture, `firstRow` is where the strip begins, in the target's texels.
   */
  surfaceFor(target: Target, lanes: Lanes, firstRow = 0): Surface {
    const { gl } = this.#gpu;
    const framebuffer = target.withDepth();
    if (this.#rowInDepth.get(framebuffer) !== firstRow) {
      this.#rowInDepth.set(framebuffer, firstRow);
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      gl.depthMask(true);
      gl.clearBufferfv(gl.DEPTH, 0, [0]);
      gl.depthFunc(gl.ALWAYS);
      gl.colorMask(false, false, false, false);
      const program = this.#gpu.program({ files: ["sampling/mask-to-depth.glsl"], defines: {} });
      const uniforms = { blockMask: this.#blockMask.texture, shift: lanes === 4 ? 0 : 1, firstRow };
      this.#gpu.draw(program, { framebuffer, size: target.size, testsDepth: true }, uniforms);
      gl.colorMask(true, true, true, true);
      gl.depthMask(false);
      gl.depthFunc(gl.LEQUAL);
    }
    return { framebuffer, laterFramebuffers: target.laterFramebuffers, size: target.size, testsDepth: true };
  }
}

import type { GlowSettings } from "../../features/effects/effect.ts";
import { type Size, scaleSize } from "../../math/geometry.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";

const blurShader = (...switches: string[]): Shader => ({
  files: ["post/blur.glsl"],
  defines: Object.fromEntries(switches.map((name) => [name, true])),
});

const BLURS = {
  shrinkFrame: blurShader("READS_FRAME"),
  thresholdFrame: blurShader("READS_FRAME", "THRESHOLDS_MEAN"),
  thresholdSmallFrame: blurShader("READS_FRAME", "THRESHOLDS_TAPS"),
  threshold: blurShader("THRESHOLDS_MEAN"),
  down: blurShader(),
  up: blurShader("MIXES"),
};

export const BLUR_SHADERS = Object.values(BLURS);

/** The pyramid's levels have these shorter sides whatever the picture's size, so a glow is as wide at 360p as at 4K. */
const FINEST_SIDE = 192;
const COARSER_SIDES = [96, 48, 24, 12, 6];
/**
 * A picture with a shorter side of up to this skips the finest level. One bilinear tap of the picture stands for a
 * texel of that level.
 */
const SMALL_PICTURE_SIDE = 480;
/** The most by which one blur may shrink a side. Four bilinear taps average this many texels along each side. */
const MAX_REDUCTION = 4;

const shorterSide = ({ size }: Target): number => Math.min(size.width, size.height);

/**
 * Makes the glow texture: thresholds a frame, blurs it down a pyramid of smaller textures, and mixes the levels on the
 * way up.
 */
export class GlowPyramid {
  readonly #gpu: Gpu;
  /**
   * The targets, by the name of the step that draws each, so that a change of the picture's size reallocates few of
   * them.
   */
  readonly #targets = new Map<string, Target>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  /** `visibleHeight` is the share of the frame's height that no effect hides. The other rows were not rendered. The glow wraps around if the frame does. */
  glowOf(frame: Target, { threshold, gain, radius }: GlowSettings, visibleHeight: number): WebGLTexture {
    const sizeOf = (side: number): Size => scaleSize(frame.size, side / shorterSide(frame));
    const frameUniforms = { threshold: [threshold, gain], halfVisibleHeight: visibleHeight / 2 };
    let source = frame;
    for (let step = 0; shorterSide(source) > MAX_REDUCTION * FINEST_SIDE; step++) {
      const shader = source === frame ? BLURS.shrinkFrame : BLURS.down;
      source = this.#blur(
        `shrunk ${step}`,
        shader,
        source,
        scaleSize(source.size, 1 / MAX_REDUCTION),
        0.25,
        frameUniforms,
      );
    }

    // The threshold comes after the reduction, or it would find more bright pixels in a larger picture.
    const isSmall = shorterSide(frame) <= SMALL_PICTURE_SIDE;
    const thresholdOfMean = source === frame ? BLURS.thresholdFrame : BLURS.threshold;
    const firstShader = isSmall ? BLURS.thresholdSmallFrame : thresholdOfMean;
    const levels: Target[] = [];
    for (const side of isSmall ? COARSER_SIDES : [FINEST_SIDE, ...COARSER_SIDES]) {
      const isFirst = levels.length === 0;
      const shader = isFirst ? firstShader : BLURS.down;
      source = this.#blur(`down ${side}`, shader, source, sizeOf(side), isFirst ? 0.25 : 0.5, frameUniforms);
      levels.push(source);
    }

    const share = 0.6 - 0.5 * radius;
    return levels.reduceRight((wider, sameLevel, index) => {
      // A small picture's first level also takes the share of the finest level, which was skipped.
      const sameLevelShare = isSmall && index === 0 ? 1 - (1 - share) ** 2 : share;
      return this.#blur(`up ${shorterSide(sameLevel)}`, BLURS.up, wider, sameLevel.size, 1, {
        sameLevel: sameLevel.texture,
        sameLevelShare,
      });
    }).texture;
  }

  /** `reach` is the distance of the taps from a texel's middle, in the target's texels. */
  #blur(step: string, shader: Shader, source: Target, size: Size, reach: number, uniforms: Uniforms): Target {
    const gpu = this.#gpu;
    const target = this.#targets.get(step) ?? filteredTarget(gpu);
    this.#targets.set(step, target.resize(size).wrapAround(source.wrapsAround));
    const texel = [1 / size.width, 1 / size.height];
    gpu.draw(gpu.program(shader), target, {
      ...uniforms,
      source: source.texture,
      texel,
      reach: texel.map((each) => each * reach),
    });
    return target;
  }
}

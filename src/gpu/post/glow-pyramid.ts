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
/** Up to this shorter side, one bilinear tap of the picture stands for a texel of the finest level, which is left out. */
const SMALL_PICTURE_SIDE = 480;
/** Four bilinear taps average this many texels along each side. */
const WIDEST_REDUCTION = 4;

const shorterSide = ({ size }: Target): number => Math.min(size.width, size.height);

/** Spreads a frame's bright light, down a pyramid of blurs and up again. */
export class GlowPyramid {
  readonly #gpu: Gpu;
  /** By the step that each serves, so that a change of the picture's size remakes few. */
  readonly #targets = new Map<string, Target>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  /** `visibleHeight` is the share of the frame's height that no effect hides. The other rows were not rendered. */
  glowOf(frame: Target, { threshold, gain, radius }: GlowSettings, visibleHeight: number): WebGLTexture {
    const sizeOf = (side: number): Size => scaleSize(frame.size, side / shorterSide(frame));
    const reading = { threshold: [threshold, gain], halfOpening: visibleHeight / 2 };
    let source = frame;
    for (let step = 0; shorterSide(source) > WIDEST_REDUCTION * FINEST_SIDE; step++) {
      const shader = source === frame ? BLURS.shrinkFrame : BLURS.down;
      source = this.#blur(
        `shrunk ${step}`,
        shader,
        source,
        scaleSize(source.size, 1 / WIDEST_REDUCTION),
        0.25,
        reading,
      );
    }

    // The threshold comes after the reduction, or it would find more bright pixels in a larger picture.
    const isSmall = shorterSide(frame) <= SMALL_PICTURE_SIDE;
    const thresholdOfMean = source === frame ? BLURS.thresholdFrame : BLURS.threshold;
    const levels: Target[] = [];
    for (const side of isSmall ? COARSER_SIDES : [FINEST_SIDE, ...COARSER_SIDES]) {
      const isFirst = levels.length === 0;
      const shader = isFirst ? (isSmall ? BLURS.thresholdSmallFrame : thresholdOfMean) : BLURS.down;
      source = this.#blur(`down ${side}`, shader, source, sizeOf(side), isFirst ? 0.25 : 0.5, reading);
      levels.push(source);
    }

    const share = 0.6 - 0.5 * radius;
    return levels.reduceRight((wider, own, index) => {
      // The first level of a small picture has the share of the one that is left out as well.
      const ownShare = isSmall && index === 0 ? 1 - (1 - share) ** 2 : share;
      return this.#blur(`up ${shorterSide(own)}`, BLURS.up, wider, own.size, 1, { own: own.texture, ownShare });
    }).texture;
  }

  /** `reach` is the distance of the taps from a texel's middle, in the target's texels. */
  #blur(step: string, shader: Shader, source: Target, size: Size, reach: number, uniforms: Uniforms): Target {
    const gpu = this.#gpu;
    const target = this.#targets.get(step) ?? filteredTarget(gpu);
    this.#targets.set(step, target.resize(size));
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

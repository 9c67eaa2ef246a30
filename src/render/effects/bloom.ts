import { type Size, scaleSize } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Gpu } from "../gpu.ts";
import type { Shader } from "../shader-source.ts";
import { Target } from "../target.ts";

export const BLUR_SHADER: Shader = { files: ["effects/blur.glsl"], defines: {} };

/** The pyramid's levels have these shorter sides whatever the picture's size, so a glow is as wide at 360p as at 4K. */
const LEVEL_SIDES = [192, 96, 48, 24, 12, 6];
/** Four bilinear taps average this many texels along each side. */
const WIDEST_REDUCTION = 4;
const NO_THRESHOLD = [0, 1];

interface Step {
  /** Of the taps from a texel's middle, in the target's texels. */
  readonly reach: number;
  readonly own?: Target;
  readonly ownShare?: number;
  readonly threshold?: readonly number[];
}

/** Spreads a frame's bright light, down a pyramid of blurs and up again. */
export class Bloom {
  readonly #gpu: Gpu;
  readonly #targets: Target[] = [];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  glowOf(frame: Target, { bloomThreshold, bloomRadius, exposure }: Scene): WebGLTexture {
    const gpu = this.#gpu;
    let used = 0;
    const blur = (
      source: Target,
      size: Size,
      { reach, own = source, ownShare = 0, threshold = NO_THRESHOLD }: Step,
    ): Target => {
      const target = this.#targets[used] ?? new Target(gpu, gpu.gl.RGBA16F, gpu.gl.LINEAR);
      this.#targets[used++] = target.shape(size);
      const texel = [1 / size.width, 1 / size.height];
      const uniforms = {
        source: source.texture,
        own: own.texture,
        ownShare,
        texel,
        reach: texel.map((each) => each * reach),
        threshold,
      };
      gpu.draw(gpu.program(BLUR_SHADER), target, uniforms);
      return target;
    };
    const shorterSide = ({ size }: Target): number => Math.min(size.width, size.height);
    const sizeOf = (side: number): Size => scaleSize(frame.size, side / shorterSide(frame));

    const [firstSide = 1, ...otherSides] = LEVEL_SIDES;
    let source = frame;
    while (shorterSide(source) > WIDEST_REDUCTION * firstSide)
      source = blur(source, scaleSize(source.size, 1 / WIDEST_REDUCTION), { reach: 0.25 });
    // The threshold comes after the reduction, or it would find more bright pixels in a larger picture.
    source = blur(source, sizeOf(firstSide), { reach: 0.25, threshold: [bloomThreshold, 2 ** exposure] });
    const levels = [source];
    for (const side of otherSides) {
      source = blur(source, sizeOf(side), { reach: 0.5 });
      levels.push(source);
    }
    const ownShare = 0.6 - 0.5 * bloomRadius;
    return levels.reduceRight((wider, own) => blur(wider, own.size, { reach: 1, own, ownShare })).texture;
  }
}

// The four warps are one feature, since they share a GLSL function and their symmetries depend on each other.
import { polar } from "../math/complex.ts";
import { modulo } from "../math/scalar.ts";
import type { Uniforms } from "../shader/uniforms.ts";
import { number } from "../values/kinds.ts";
import { AMOUNT, DEGREES, parameter, UNBOUNDED, type ValuesOf } from "../values/parameter.ts";

export const WARP_PARAMETERS = {
  mirror: parameter("Warp", AMOUNT, 0, "Folds the left half of the picture onto the right."),
  kaleidoscope: parameter("Warp", AMOUNT, 0, "Repeats one wedge of the picture round its middle."),
  kaleidoscopeFolds: parameter("Warp", number(1, 64, [2, 16]), 6, "Mirrored pairs of wedges in a turn."),
  kaleidoscopeAngle: parameter(
    "Warp",
    DEGREES,
    0,
    "The direction of a mirror, in degrees anticlockwise from the right.",
  ),
  tunnel: parameter("Warp", AMOUNT, 0, "Wraps the picture round the inside of a tube."),
  tunnelTravel: parameter(
    "Warp",
    number(-UNBOUNDED, UNBOUNDED, [0, 1]),
    0,
    "The way flown down the tube, which repeats at each whole number.",
  ),
  inversion: parameter(
    "Warp",
    AMOUNT,
    0,
    "Turns the picture inside out, so that what is far away comes to its middle.",
  ),
} as const;

type WarpValues = ValuesOf<typeof WARP_PARAMETERS>;

export const NO_WARPS = { mirror: 0, kaleidoscope: 0, tunnel: 0, inversion: 0 } as const;

/** See `Feature.variants`. A mirror or a kaleidoscope that is fully on makes the picture symmetric, which is another program. */
export const WARP_VARIANTS = {
  mirror: [0, 0.5, 1],
  kaleidoscope: [0, 0.5, 1],
  kaleidoscopeFolds: [1, 8],
  tunnel: [0, 1],
  inversion: [0, 1],
} as const;

export function isWarped({ mirror, kaleidoscope, tunnel, inversion }: WarpValues): boolean {
  return mirror + kaleidoscope + tunnel + inversion > 0;
}

/** Up to this amount, the kaleidoscope's first mirror slides in. Above it, the other mirrors fan out from the first. */
const SLIDING_AMOUNT = 0.3;
/** Where a mirror starts, in half-heights from the middle: past the corner of a picture nearly four times as wide as high. */
const MIRROR_START = 4;

/** A mirror's distance from the middle. It moves quickly outside the picture, and slowly near the middle. */
function mirrorDistance(amount: number): number {
  return amount > 0 ? MIRROR_START * (1 - Math.min(amount, 1)) ** 3 : 1e9;
}

/** The uniforms of warps.glsl. */
export function warpUniforms(values: WarpValues): Uniforms {
  const { kaleidoscope, tunnel } = values;
  const fanned = Math.max(kaleidoscope - SLIDING_AMOUNT, 0) / (1 - SLIDING_AMOUNT);
  return {
    tunnel,
    mirrorPlace: mirrorDistance(values.mirror),
    wedgePlace: mirrorDistance(kaleidoscope / SLIDING_AMOUNT),
    wedgeAxis: polar(1, (-(values.kaleidoscopeAngle % 360) * Math.PI) / 180),
    wedgeAngle: Math.PI / values.kaleidoscopeFolds ** fanned,
    tunnelTravel: modulo(values.tunnelTravel, 1),
    inversion: polar(1, (values.inversion * Math.PI) / 2),
  };
}

import { polar } from "../../math/complex.ts";
import { modulo } from "../../math/scalar.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Uniforms } from "../shader/uniforms.ts";

export function isWarped({ mirror, kaleidoscope, tunnel, inversion }: Scene): boolean {
  return mirror + kaleidoscope + tunnel + inversion > 0;
}

/** The share of the kaleidoscope's amount in which its first mirror slides in. The others then fan out from that. */
const SLIDING_SHARE = 0.3;
/** Past the corner of a picture that is nearly four times as wide as it is high. */
const FAR = 4;

/** Slow near the middle, and quick outside the picture. A mirror that is off is out of reach of any picture. */
const slid = (amount: number): number => (amount > 0 ? FAR * (1 - Math.min(amount, 1)) ** 3 : 1e9);

/** For glsl/iterate/warp.glsl. */
export function warpUniforms(scene: Scene): Uniforms {
  const { kaleidoscope, tunnel } = scene;
  const fanned = Math.max(kaleidoscope - SLIDING_SHARE, 0) / (1 - SLIDING_SHARE);
  return {
    tunnel,
    mirrorPlace: slid(scene.mirror),
    wedgePlace: slid(kaleidoscope / SLIDING_SHARE),
    wedgeAxis: polar(1, (-(scene.kaleidoscopeAngle % 360) * Math.PI) / 180),
    wedgeAngle: Math.PI / scene.kaleidoscopeFolds ** fanned,
    tunnelTravel: modulo(scene.tunnelTravel, 1),
    inversion: polar(1, (scene.inversion * Math.PI) / 2),
  };
}

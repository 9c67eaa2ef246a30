// The defines and uniforms of glsl/iterate/projection.glsl and glsl/shade/disc.glsl.
import { polar } from "../math/complex.ts";
import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Defines } from "../shader/source.ts";
import type { Uniforms } from "../shader/uniforms.ts";
import { discRadius, isProjected, isRound, radiansPerPixel, tiltMap } from "../values/projection.ts";

/** The channels that a round picture adds to the field: the sample's place on the disc, whose radius is 1. */
export const DISC_CHANNELS = ["discX", "discY"] as const;

export function projectionDefines(scene: Scene): Defines {
  return { PROJECTED: isProjected(scene), DISC: isRound(scene), GLOBE: scene.projection === "sphere" };
}

export function projectionUniforms(scene: Scene, size: Size): Uniforms {
  const { alpha, beta } = tiltMap(scene);
  return {
    pixelsPerUnit: isRound(scene) ? Array(2).fill(discRadius(scene, size)) : [size.width / 2, size.height / 2],
    radiansPerPixel: radiansPerPixel(scene, size),
    tiltAlpha: alpha,
    tiltBeta: beta,
    handedness: scene.flip ? 1 : -1,
  };
}

/** `background` is in sRGB values. */
export function discUniforms(scene: Scene, size: Size, background: readonly number[]): Uniforms {
  const [level, z] = polar(1, (scene.lightHeight * Math.PI) / 180);
  const [right, up] = polar(level, ((scene.lightAngle % 360) * Math.PI) / 180);
  const length = Math.hypot(right, up, z + 1);
  return {
    discRadius: discRadius(scene, size),
    background,
    globeLight: scene.globeLight,
    globeShine: scene.shine,
    globeToLight: [right, -up, z],
    globeHalfway: [right / length, -up / length, (z + 1) / length],
  };
}

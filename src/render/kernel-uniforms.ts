import { toVector } from "../math/exact.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { findJuliaTrap } from "../orbit/julia-trap.ts";
import { logPixelStep, turnToPlane } from "../scene/camera.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Uniforms } from "./gpu.ts";

/** Steps between two tests in glsl/iterate/loops.glsl. */
export const BLOCK_STEPS = 13;

/** How the kernel tells early that an orbit stays inside. */
function trapUniforms(scene: Scene, pixelStep: number): Uniforms {
  if (scene.mode === "julia") {
    const trap = scene.bailout >= 2 ? findJuliaTrap(toVector(scene.c)) : undefined;
    return { trapCenter: trap?.center ?? [0, 0], trapNorm: (trap?.radius ?? 0) ** 2 };
  }
  // Far below a pixel, or orbits that linger near a repelling cycle would show as inside.
  const tolerance = Math.min(pixelStep / 64, 2e-6);
  return { trapCenter: [1e10, 0], trapNorm: Math.max(tolerance ** 2, 1e-30) };
}

/** Where the pixels lie in the plane. `jitter` moves every sample within its pixel. */
export function placementUniforms(scene: Scene, size: Size, jitter: Vector): Uniforms {
  const step = 10 ** logPixelStep(scene, size);
  return {
    center: toVector(scene.center),
    centerPixel: [size.width / 2 - jitter[0], size.height / 2 - jitter[1]],
    perColumn: turnToPlane(scene, [step, 0]),
    perRow: turnToPlane(scene, [0, step]),
  };
}

/** What is iterated, and when it ends. */
export function fractalUniforms(scene: Scene, size: Size): Uniforms {
  const { bailout } = scene;
  const isJulia = scene.mode === "julia";
  const constant = toVector(isJulia ? scene.c : scene.start);
  // Past the bailout B, |z² + c| > B² − |c|, which is at least B while |c| ≤ B² − B.
  const oneWayRadius = Math.min(bailout * (bailout - 1), 1e18);
  return {
    constant,
    bailoutSquared: bailout ** 2,
    log2Bailout: Math.log2(bailout),
    oneWayNorm: oneWayRadius ** 2,
    skipsMainBulbs: !isJulia && bailout >= 2 && constant[0] === 0 && constant[1] === 0,
    ...trapUniforms(scene, 10 ** logPixelStep(scene, size)),
  };
}

import { degreeOf } from "../../expression/degree.ts";
import { formulaOf } from "../../expression/formula.ts";
import { isWarped, warpUniforms } from "../../features/warps.ts";
import { toVector } from "../../math/exact.ts";
import type { Size, Vector } from "../../math/geometry.ts";
import { findAttractingDisc } from "../../orbit/attracting-disc.ts";
import type { Reference } from "../../orbit/reference.ts";
import { colorsInteriorByFormula, converges, freeValues, startsAtC, sumsTangents } from "../../scene/fractal.ts";
import type { Scene } from "../../scene/parameters.ts";
import { hasPlane, planeSamples } from "../../scene/placement.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { logPixelStep, turnToPlane } from "../../values/camera.ts";
import { isProjected } from "../../values/projection.ts";
import { type GroundScene, groundUniforms } from "../landscape/ground-map.ts";
import { projectionUniforms } from "../projection.ts";
import { deepUniforms } from "./deep-uniforms.ts";
import { countsOf, type FieldUse, fieldContents } from "./field.ts";
import { knowsInterior } from "./kernel.ts";
import { statisticUniforms } from "./statistics.ts";

/**
 * The uniforms by which the kernel tells early that an orbit never escapes. See `detectCycles` in
 * glsl/iterate/loops.glsl.
 */
function settlingUniforms(scene: Scene, pixelStep: number, use: FieldUse): Uniforms {
  if (scene.mode === "julia" && knowsInterior(scene, use)) {
    const disc = scene.bailout >= 2 ? findAttractingDisc(toVector(scene.c)) : undefined;
    return { firstAnchor: disc?.center ?? [0, 0], settledNorm: (disc?.radius ?? 0) ** 2 };
  }
  // Cycle detection is off where an orbit that seems to repeat may still escape. A derivative goes on growing while z
  // stands still, a formula may change with n, and one of degree 1 can drift away arbitrarily slowly.
  const { tree, reads } = formulaOf(scene.formula);
  const mayDrift = sumsTangents(scene) || reads.n || (!converges(scene) && degreeOf(tree, freeValues(scene)) === 1);
  // The tolerance is far below a pixel, or orbits that linger near a repelling cycle would show as inside. It is also far
  // below the move at which an orbit has converged, or a fixed point would pass for a cycle.
  const leastStretch = hasPlane(scene) ? Math.min(...planeSamples(scene).map(({ stretch }) => stretch)) : 1;
  const tolerance = Math.min((pixelStep * leastStretch) / 64, 2e-6, converges(scene) ? scene.tolerance / 64 : Infinity);
  const mustRunOn = mayDrift || colorsInteriorByFormula(scene);
  return { firstAnchor: [1e10, 0], settledNorm: mustRunOn ? 0 : Math.max(tolerance ** 2, 1e-30) };
}

/** The uniforms that place the pixels in the plane. `step` is a pixel's width there. */
function placementUniforms(scene: Scene, step: number): Uniforms {
  return {
    center: toVector(scene.center),
    perColumn: turnToPlane(scene, [step, 0]),
    perRow: turnToPlane(scene, [0, step]),
    log2PixelStep: Math.log2(step),
  };
}

/** The uniforms of the formula and of its first z. */
function formulaUniforms(scene: Scene, use: FieldUse): Uniforms {
  const { bailout } = scene;
  const isJulia = scene.mode === "julia";
  const constant = toVector(isJulia ? scene.c : scene.start);
  const { families } = formulaOf(scene.formula);
  // Past the bailout B, |zⁿ + c| > Bⁿ − |c|, which is at least B while |c| ≤ Bⁿ − B.
  const finalEscapeRadius =
    families && scene.escape === "radius"
      ? Math.min(...families.map(({ power }) => bailout ** power - bailout))
      : Infinity;
  return {
    constant,
    startsAtC: startsAtC(scene),
    skipsMainBulbs: knowsInterior(scene, use) && bailout >= 2 && constant[0] === 0 && constant[1] === 0,
    batchNorm: Math.min(finalEscapeRadius, 1e18) ** 2,
  };
}

/** The scene's values that the formula and a colouring's formulas may read. */
function variableUniforms(scene: Scene): Uniforms {
  const { p, q, r, a, b } = freeValues(scene);
  return {
    freeP: p[0],
    freeQ: q[0],
    freeR: r[0],
    freeA: a,
    freeB: b,
    sceneC: toVector(scene.c),
    sceneCenter: toVector(scene.center),
  };
}

/** The uniforms that decide when an orbit escapes, and what the field records of it. */
function fieldUniforms(scene: Scene, use: FieldUse): Uniforms {
  const formula = formulaOf(scene.formula);
  // Measured data uses the classic smooth count for any formula that has a degree. A picture uses it only where it
  // leaves no seams.
  const degree = formula.plainDegree ?? (use === "picture" ? 0 : degreeOf(formula.tree, freeValues(scene)));
  return {
    bailoutSquared: scene.bailout ** 2,
    toleranceSquared: scene.tolerance ** 2,
    log2Bailout: Math.log2(scene.bailout),
    isSmooth: use === "picture" ? countsOf(scene) !== "whole" : use === "smooth",
    stepsPerDoubling: !sumsTangents(scene) && degree && degree > 1 ? 1 / Math.log2(degree) : 0,
    blendsDistance: use === "picture",
    ...statisticUniforms(fieldContents(scene, use).statistics),
  };
}

/**
 * A kernel's uniforms, except those that change from draw to draw. `jitter` moves every sample, in pixels: within its
 * pixel, or to a tile's corner. A deep kernel needs `reference`.
 */
export function kernelUniforms(
  scene: GroundScene,
  size: Size,
  jitter: Vector,
  use: FieldUse,
  reference?: Reference,
): Uniforms {
  const shared = {
    ...fieldUniforms(scene, use),
    ...variableUniforms(scene),
    ...(isWarped(scene) && warpUniforms(scene)),
    ...(isProjected(scene) && projectionUniforms(scene, size)),
    ...(scene.groundMap && groundUniforms(scene.groundMap, size)),
    centerPixel: [size.width / 2 - jitter[0], size.height / 2 - jitter[1]],
    halfSide: Math.min(size.width, size.height) / 2,
    notFinite: Infinity,
  };
  if (reference) return { ...shared, ...deepUniforms(scene, size, reference) };
  const step = 10 ** logPixelStep(scene, size);
  return {
    ...shared,
    ...placementUniforms(scene, step),
    ...formulaUniforms(scene, use),
    ...settlingUniforms(scene, step, use),
  };
}

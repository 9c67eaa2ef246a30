// Tests whether a scene has a symmetry, by following a sample of its orbits.
import { formulaOf } from "../expression/formula.ts";
import { evaluatePlane, planeOf } from "../expression/plane.ts";
import { evaluate } from "../expression/tree.ts";
import { add, type Complex, modulus, polar, subtract } from "../math/complex.ts";
import { toVector } from "../math/exact.ts";
import { converges, freeValues, startsAtC } from "../scene/fractal.ts";
import type { Scene } from "../scene/parameters.ts";

const POINTS = 200;
/** Rounding errors part two chaotic orbits in the end, so they are followed only this far, and a few may differ. */
const MAX_STEPS = 24;
const MAX_DIFFERING_SHARE = 0.02;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

function countAt(scene: Scene, w: Complex): number {
  const free = freeValues(scene);
  const { tree } = formulaOf(scene.formula);
  const pixel = evaluatePlane(planeOf(scene.plane), free, w).point;
  const c = scene.mode === "julia" ? toVector(scene.c) : pixel;
  let z = scene.mode === "julia" || startsAtC(scene) ? pixel : toVector(scene.start);
  let zprev: Complex = [0, 0];
  for (let n = 0; n < MAX_STEPS; n++) {
    if (scene.escape !== "converge" && !(modulus(z) <= scene.bailout)) return n;
    if (converges(scene) && n > 0 && modulus(subtract(z, zprev)) < scene.tolerance) return n;
    const next = evaluate(tree, { ...free, z, c, zprev, pixel, n: [n, 0] });
    zprev = z;
    z = next;
  }
  return MAX_STEPS;
}

/** Whether the points within `radius` of the scene's centre have the same counts as their images under a map. */
export function isSymmetric(scene: Scene, radius: number, map: (point: Complex) => Complex): boolean {
  const points = Array.from({ length: POINTS }, (_, index) =>
    add(toVector(scene.center), polar(radius * Math.sqrt((index + 0.5) / POINTS), index * GOLDEN_ANGLE)),
  );
  const differing = points.filter((point) => countAt(scene, point) !== countAt(scene, map(point)));
  return differing.length <= MAX_DIFFERING_SHARE * POINTS;
}

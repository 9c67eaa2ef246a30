import { type FreeValues, formulaOf } from "../expression/formula.ts";
import { evaluate, usesVariable } from "../expression/tree.ts";
import { type Complex, isFinitePoint } from "../math/complex.ts";
import { toVector } from "../math/exact.ts";
import { sharersOf } from "./field-groups.ts";
import type { Scene } from "./parameters.ts";

/** A scene's free parameters as complex numbers, for evaluating its formula. */
export function freeValues({ p, q, r, a, b }: Scene): FreeValues {
  return { p: [p, 0], q: [q, 0], r: [r, 0], a: toVector(a), b: toVector(b) };
}

/** An arbitrary c at which to test a formula. No formula that anyone writes has a pole at just this value. */
const ANY_C: Complex = [0.3183, 0.5772];

/** Whether Mandelbrot mode begins at z = c, because the formula has a pole at a `start` of 0. */
export function startsAtC(scene: Scene): boolean {
  if (scene.start[0] !== 0 || scene.start[1] !== 0) return false;
  const firstStep = { z: [0, 0], zprev: [0, 0], n: [0, 0], turn: [0, 0], c: ANY_C, pixel: ANY_C } as const;
  return !isFinitePoint(evaluate(formulaOf(scene.formula).tree, { ...freeValues(scene), ...firstStep }));
}

/** Whether an orbit ends when it converges. */
export const converges = (scene: Scene): boolean => scene.escape === "converge" || scene.escape === "either";

/** Whether the bailout is held against the sum of an orbit's derivatives, in place of z. */
export const sumsTangents = (scene: Scene): boolean =>
  scene.escape === "derivative" || scene.escape === "derivative-lead";

/** Whether the inside of the set is coloured by a formula, which needs the z of the very last step. */
export const colorsInteriorByFormula = (scene: Scene): boolean =>
  sharersOf(scene).some(
    ({ interiorShading, interiorColoring }) => interiorShading > 0 && interiorColoring === "formula",
  );

/** Whether a colouring needs the pixel's point. */
export function coloringReadsPixel(scene: Scene): boolean {
  const names = scene.mode === "julia" ? ["pixel"] : ["pixel", "c"];
  const reads = (source: string): boolean => names.some((name) => usesVariable(formulaOf(source).tree, name));
  return sharersOf(scene).some(
    (picture) =>
      (picture.triangleAverage > 0 && scene.mode === "mandelbrot") ||
      (picture.formulaColor > 0 && reads(picture.exteriorFormula)) ||
      (colorsInteriorByFormula(picture) && reads(picture.interiorFormula)),
  );
}

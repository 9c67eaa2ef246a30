// Other programs begin and end their orbits in more ways than Escapement's two modes and its bailout. This module finds the
// simplest scene that follows the same orbits.
import { familyOf } from "../expression/family.ts";
import { constant, type Expression, evaluate, foldConstants, usesVariable, variable } from "../expression/tree.ts";
import { type Complex, isFinitePoint, modulus, power, subtract } from "../math/complex.ts";
import { type ExactPoint, toVector } from "../math/exact.ts";
import type { Scene } from "../scene/parameters.ts";
import { fill, substitute, textOf } from "./template.ts";

/** An iteration as the other program defines it. */
export interface Recurrence {
  /** The next z. Its `n` is 0 at the first step. */
  readonly step: Expression;
  /** The first z, which may use `pixel` and `c`. */
  readonly first: Expression;
  /** The value of c, if it is not the pixel's point. */
  readonly c?: ExactPoint | undefined;
  /** An orbit ends past the bailout or where the test, an expression in z, is negative; or by a move under the tolerance. */
  readonly end: { readonly bailout?: number; readonly test?: Expression | undefined; readonly tolerance?: number };
}

export interface Translation {
  readonly scene: Partial<Scene>;
  /** Escapement's count minus the other program's. Of an orbit with a test, this and `last` hold where the test ends it. */
  readonly lead: number;
  /** The other program's last z and its c, for a colouring formula. */
  readonly last: { readonly z: Expression; readonly c: Expression };
}

type Beginning = Pick<Translation, "scene" | "lead"> & { readonly step: Expression; readonly c?: Expression };

const MAX_BAILOUT = 1e18;
/** Arbitrary points at which two expressions are compared. */
const TRIAL_POINTS: readonly Complex[] = [
  [0.3183, 0.5772],
  [-0.7213, 0.2718],
  [-0.4142, -0.9159],
  [1.2021, -0.6417],
];

const valueAt = (tree: Expression, point: Complex, z: Complex = [0, 0]): Complex =>
  evaluate(tree, { z, c: point, pixel: point, zprev: [0, 0], n: [-1, 0] });

const agree = (a: (point: Complex) => Complex, b: (point: Complex) => Complex): boolean =>
  TRIAL_POINTS.every((point) => modulus(subtract(a(point), b(point))) < 1e-12);

/** Spends the first step on setting z. */
function withFirstStep(step: Expression, first: Expression): Expression {
  return fill("if(n - 0.5, next, first)", { next: substitute(step, { n: fill("n - 1") }), first });
}

function beginInMandelbrotMode(step: Expression, first: Expression, radius: number): Beginning {
  const scene = { mode: "mandelbrot" } as const;
  const firstAt = (point: Complex): Complex => valueAt(first, point);
  const folded = foldConstants(first);
  if (folded.type === "number")
    return { scene: { ...scene, ...(modulus(folded.value) > 0 && { start: folded.value }) }, step, lead: 0 };
  // With a pole at 0, the orbit begins at c.
  const hasPole = TRIAL_POINTS.every((point) => !isFinitePoint(valueAt(step, point)));
  if (hasPole && !usesVariable(step, "n") && agree(firstAt, (point) => point)) return { scene, step, lead: 0 };
  // One step of zⁿ + c takes the nth root of b to c + b.
  const offset = valueAt(first, [0, 0]);
  const degree = familyOf(foldConstants(step))?.power;
  const start: Complex = degree && modulus(offset) > 0 ? power(offset, [1 / degree, 0]) : [0, 0];
  if (!usesVariable(step, "n") && modulus(start) < radius && agree(firstAt, (point) => valueAt(step, point, start)))
    return { scene: { ...scene, ...(modulus(start) > 0 && { start }) }, step, lead: 1 };
  return { scene, step: withFirstStep(step, first), lead: 1 };
}

function begin({ first, c, end }: Recurrence, step: Expression, needsLead: boolean): Beginning {
  const pixelIsC = { pixel: variable("c") };
  if (!c && needsLead) return { scene: { mode: "mandelbrot" }, step: withFirstStep(step, first), lead: 1 };
  if (!c) {
    const radius = end.bailout ?? Infinity;
    return beginInMandelbrotMode(substitute(step, pixelIsC), substitute(first, pixelIsC), radius);
  }
  if (!needsLead && first.type === "variable" && first.name === "pixel")
    return { scene: { mode: "julia", c }, step, lead: 0 };
  // Julia mode would hold the pixel's point against the bailout, so this is Mandelbrot mode, with the constant in `a`.
  const renamed = substitute(withFirstStep(step, first), { ...pixelIsC, c: variable("a") });
  return { scene: { mode: "mandelbrot", a: c }, step: renamed, lead: 1, c: variable("a") };
}

/** `needsLead` asks for a scene whose counts are at least 1 more than the other program's. */
export function translateRecurrence(recurrence: Recurrence, needsLead = false): Translation {
  const { end } = recurrence;
  // An orbit that fails a test of its own is thrown past the bailout at its next step.
  const guarded = end.test
    ? fill("if(test, next, 1e19)", { test: foldConstants(end.test), next: recurrence.step })
    : recurrence.step;
  const { scene, step, lead, c = variable("c") } = begin(recurrence, guarded, needsLead);
  const ending: Partial<Scene> = end.tolerance
    ? { escape: "converge", tolerance: end.tolerance }
    : { bailout: Math.min(end.bailout ?? Infinity, MAX_BAILOUT) };
  return {
    scene: { ...scene, formula: textOf(step), ...ending },
    lead: lead + (end.test ? 1 : 0),
    last: { z: variable(end.test ? "zprev" : "z"), c },
  };
}

export const constantOf = (point: ExactPoint): Expression => constant(...toVector(point));

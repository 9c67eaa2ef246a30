import { derivative } from "./derivative.ts";
import { call, constant, type Expression, foldConstants, usesVariable, variable } from "./tree.ts";

/** Newton's method for a root of f: z − f/f′. Returns the reason instead, if there is no such step. */
export function newtonStep(f: Expression): Expression | string {
  if (!usesVariable(f, "z")) return "newton needs a function of z, such as newton(z^3 - 1).";
  // Folding first lets the derivative see which exponents are whole numbers.
  const folded = foldConstants(f);
  return call("-", variable("z"), call("/", folded, derivative(folded, { z: constant(1) })));
}

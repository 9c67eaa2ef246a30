// A plane is a map from the camera's w to the pixel's point.
import { LruCache } from "../base/lru-cache.ts";
import type { Complex } from "../math/complex.ts";
import { derivative } from "./derivative.ts";
import { FREE_UNIFORMS, type FreeValues } from "./formula.ts";
import { PATH_NAMES } from "./functions.ts";
import { FUNCTION_NAMES, parseExpression } from "./parse.ts";
import { glslFunction, type Parts } from "./to-glsl.ts";
import { type Expression, evaluate, foldConstants, variable } from "./tree.ts";

export interface Plane {
  readonly tree: Expression;
  /** The change of `tree` as w moves by `dw`. */
  readonly tangent: Expression;
  /** Whether the pixel's point is w itself. */
  readonly isIdentity: boolean;
  /** GLSL that defines `planeAt(Complex w)` and its derivative `planeTangent(Complex w, Complex dw)`. */
  readonly glsl: string;
}

const VARIABLES = ["w", ...Object.keys(FREE_UNIFORMS)];
const FUNCTIONS = FUNCTION_NAMES.filter((name) => !PATH_NAMES.includes(name));
const GLSL_VARIABLES: Readonly<Record<string, Parts>> = {
  ...FREE_UNIFORMS,
  w: ["w.re", "w.im"],
  dw: ["dw.re", "dw.im"],
};

function compile(source: string): Plane {
  const tree = foldConstants(parseExpression(source, VARIABLES, FUNCTIONS));
  const tangent = derivative(tree, { w: variable("dw") });
  const functions = [
    glslFunction("planeAt(Complex w)", tree, GLSL_VARIABLES),
    glslFunction("planeTangent(Complex w, Complex dw)", tangent, GLSL_VARIABLES),
  ];
  return { tree, tangent, isIdentity: tree.type === "variable" && tree.name === "w", glsl: functions.join("\n") };
}

const planes = new LruCache<string, Plane>(256);

/** Parses and compiles a plane's text, or throws an ExpressionError. The results are cached. */
export function planeOf(source: string): Plane {
  return planes.getOrCreate(source, compile);
}

/** The pixel's point for a w, and the change of that point as w moves by 1 along the real and the imaginary axis. */
export function evaluatePlane(
  { tree, tangent }: Plane,
  free: FreeValues,
  w: Complex,
): { point: Complex; perRe: Complex; perIm: Complex } {
  return {
    point: evaluate(tree, { ...free, w }),
    perRe: evaluate(tangent, { ...free, w, dw: [1, 0] }),
    perIm: evaluate(tangent, { ...free, w, dw: [0, 1] }),
  };
}

import { LruCache } from "../base/lru-cache.ts";
import { type Complex, modulus, polar } from "../math/complex.ts";
import { degreeOf } from "./degree.ts";
import { derivative } from "./derivative.ts";
import { type Family, familyOf } from "./family.ts";
import { type Operation, PATH_NAMES } from "./functions.ts";
import { parityOf } from "./parity.ts";
import { FUNCTION_NAMES, parseExpression } from "./parse.ts";
import { glslFunction, type Parts } from "./to-glsl.ts";
import { type Expression, evaluate, foldConstants, reduceTree, usesVariable } from "./tree.ts";

/** The GLSL expression for each free parameter; see glsl/formula/parameters.glsl. */
const FREE_UNIFORMS = {
  p: ["lanes(freeP)", 0],
  q: ["lanes(freeQ)", 0],
  r: ["lanes(freeR)", 0],
  a: ["lanes(freeA.x)", "lanes(freeA.y)"],
  b: ["lanes(freeB.x)", "lanes(freeB.y)"],
} as const satisfies Record<string, Parts>;

export type FreeName = keyof typeof FREE_UNIFORMS;
export type FreeValues = Readonly<Record<FreeName, Complex>>;

const VARIABLES = ["z", "c", ...Object.keys(FREE_UNIFORMS)];
const FORMULA_FUNCTIONS = FUNCTION_NAMES.filter((name) => !PATH_NAMES.includes(name));
const NOT_ANALYTIC: readonly Operation[] = ["conj", "abs", "re", "im", "arg", "min", "max", "clamp"];

/** A compiled formula, with the properties that hold for any values of its free parameters. */
export interface Formula {
  readonly tree: Expression;
  /** GLSL that defines `formula(z, c)` and its derivative `tangent(z, c, dz, dc)`. */
  readonly glsl: string;
  /** The approximate cost of one iteration, relative to z² + c. */
  readonly cost: number;
  /** Whether the formula is complex-differentiable, so that one complex number is its derivative in every direction. */
  readonly isAnalytic: boolean;
  /**
   * The degree d if |formula| tends to |z|^d with a leading coefficient of 1. Only then does the classic smooth
   * iteration count have no seams.
   */
  readonly plainDegree: number | undefined;
  readonly family: Family | undefined;
  /** Whether z and −z give the same value, so that the formula's Julia sets are symmetric about 0. */
  readonly isEven: boolean;
}

/** Higher powers of the usual bailout radius overflow a 32-bit float. */
const MAX_PLAIN_DEGREE = 12;
/** The cost of z² + c, in real operations. */
const QUADRATIC_COST = 7;
/** The cost of a transcendental function, in real operations. */
const FUNCTION_COST = 60;

function plainDegreeOf(tree: Expression): number | undefined {
  // The free parameters get arbitrary values, so that a parameter in the leading term cannot pass for a coefficient of
  // 1.
  const trials = [0.7, 2.3, 4.1].map((angle) => {
    const arbitrary = (offset: number): Complex => [1.3 + offset + angle / 7, 0];
    const free = {
      p: arbitrary(0.1),
      q: arbitrary(0.2),
      r: arbitrary(0.3),
      a: polar(1.7, angle),
      b: polar(0.6, -angle),
    };
    const degree = degreeOf(tree, free) ?? 0;
    const magnitude = modulus(evaluate(tree, { ...free, c: polar(0.8, 3 * angle), z: polar(1e8, angle) }));
    return Math.abs(magnitude / 1e8 ** degree - 1) < 1e-3 ? degree : 0;
  });
  const [degree = 0] = trials;
  return degree > 1 && degree <= MAX_PLAIN_DEGREE && trials.every((each) => each === degree) ? degree : undefined;
}

function isAnalytic(tree: Expression): boolean {
  return reduceTree<boolean>(tree, (node, operands) => {
    const isNonAnalytic = node.type === "call" && NOT_ANALYTIC.includes(node.operation);
    return operands.every(Boolean) && !(isNonAnalytic && (usesVariable(node, "z") || usesVariable(node, "c")));
  });
}

function compile(source: string): Formula {
  const tree = foldConstants(parseExpression(source, VARIABLES, FORMULA_FUNCTIONS));
  const step = glslFunction("formula", ["z", "c"], tree, FREE_UNIFORMS);
  const tangent = glslFunction("tangent", ["z", "c", "dz", "dc"], derivative(tree), FREE_UNIFORMS);
  const count = (pattern: RegExp): number => step.match(pattern)?.length ?? 0;
  const operations = count(/ = /g) + 2 * QUADRATIC_COST * count(/divide/g) + FUNCTION_COST * count(/complex|argument/g);
  return {
    tree,
    glsl: `${step}\n${tangent}`,
    cost: Math.max(operations / QUADRATIC_COST, 1),
    isAnalytic: isAnalytic(tree),
    plainDegree: plainDegreeOf(tree),
    family: familyOf(tree),
    isEven: parityOf(tree) === "even",
  };
}

const formulas = new LruCache<string, Formula>(256);

/**
 * Parses and compiles a formula's text, or throws an ExpressionError. This is called in every frame, so the results are
 * cached.
 */
export function formulaOf(source: string): Formula {
  return formulas.getOrCreate(source, compile);
}

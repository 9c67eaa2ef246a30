import { type Complex, modulus, polar } from "../math/complex.ts";
import { degreeOf } from "./degree.ts";
import { derivative } from "./derivative.ts";
import { type Family, familyOf } from "./family.ts";
import { type Operation, PATH_NAMES } from "./functions.ts";
import { parityOf } from "./parity.ts";
import { FUNCTION_NAMES, parseExpression } from "./parse.ts";
import { glslFunction, type Parts } from "./to-glsl.ts";
import { type Expression, evaluate, foldConstants, mentions, reduceTree } from "./tree.ts";

/** Where the shader has each free parameter; see glsl/formula/parameters.glsl. */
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

/** What is known of a formula whatever its parameters' values. */
export interface Formula {
  readonly tree: Expression;
  /** Defines `formula(z, c)` and its derivative `tangent(z, c, dz, dc)`. */
  readonly glsl: string;
  /** About how many times the work of z² + c a step is. */
  readonly cost: number;
  /** One complex number tells how it stretches the plane in every direction. */
  readonly isAnalytic: boolean;
  /** d, if |formula| tends to |z|^d itself and not to a multiple of it, so that the classic smooth count has no seams. */
  readonly plainDegree: number | undefined;
  readonly family: Family | undefined;
  /** Whether z and −z give the same value, so that its Julia sets are symmetric about 0. */
  readonly isEven: boolean;
}

/** Higher powers of the usual bailout overflow a float. */
const HIGHEST_PLAIN_DEGREE = 12;
/** In real operations. */
const QUADRATIC_WORK = 7;
const FUNCTION_WORK = 60;

function plainDegreeOf(tree: Expression): number | undefined {
  // Values that no one would give, so that a parameter cannot hide in the leading term.
  const trials = [0.7, 2.3, 4.1].map((angle) => {
    const some = (offset: number): Complex => [1.3 + offset + angle / 7, 0];
    const free = { p: some(0.1), q: some(0.2), r: some(0.3), a: polar(1.7, angle), b: polar(0.6, -angle) };
    const degree = degreeOf(tree, free) ?? 0;
    const size = modulus(evaluate(tree, { ...free, c: polar(0.8, 3 * angle), z: polar(1e8, angle) }));
    return Math.abs(size / 1e8 ** degree - 1) < 1e-3 ? degree : 0;
  });
  const [degree = 0] = trials;
  return degree > 1 && degree <= HIGHEST_PLAIN_DEGREE && trials.every((each) => each === degree) ? degree : undefined;
}

function isAnalytic(tree: Expression): boolean {
  return reduceTree<boolean>(tree, (node, operands) => {
    const bends = node.type === "call" && NOT_ANALYTIC.includes(node.operation);
    return operands.every(Boolean) && !(bends && (mentions(node, "z") || mentions(node, "c")));
  });
}

function analyse(source: string): Formula {
  const tree = foldConstants(parseExpression(source, VARIABLES, FORMULA_FUNCTIONS));
  const step = glslFunction("formula", ["z", "c"], tree, FREE_UNIFORMS);
  const tangent = glslFunction("tangent", ["z", "c", "dz", "dc"], derivative(tree), FREE_UNIFORMS);
  const count = (pattern: RegExp): number => step.match(pattern)?.length ?? 0;
  const work = count(/ = /g) + 2 * QUADRATIC_WORK * count(/divide/g) + FUNCTION_WORK * count(/complex|argument/g);
  return {
    tree,
    glsl: `${step}\n${tangent}`,
    cost: Math.max(work / QUADRATIC_WORK, 1),
    isAnalytic: isAnalytic(tree),
    plainDegree: plainDegreeOf(tree),
    family: familyOf(tree),
    isEven: parityOf(tree) === "even",
  };
}

const MOST_KEPT = 256;
const kept = new Map<string, Formula>();

/** Parses and analyses a formula's text, or throws an ExpressionError. Every frame asks, so the answers are kept. */
export function formulaOf(source: string): Formula {
  const formula = kept.get(source) ?? analyse(source);
  if (kept.size >= MOST_KEPT) kept.clear();
  kept.set(source, formula);
  return formula;
}

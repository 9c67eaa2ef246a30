import { LruCache } from "../base/lru-cache.ts";
import { type Complex, modulus, polar } from "../math/complex.ts";
import { degreeOf } from "./degree.ts";
import { derivative } from "./derivative.ts";
import { type Families, type Family, familiesOf, familyOf } from "./family.ts";
import { type Operation, PATH_NAMES } from "./functions.ts";
import { joinTurns, shortestRound } from "./hybrid.ts";
import { newtonStep } from "./newton.ts";
import { parityOf } from "./parity.ts";
import { FUNCTION_NAMES, parseTurns, type Vocabulary } from "./parse.ts";
import { glslFunction, type Parts } from "./to-glsl.ts";
import { type Expression, evaluate, foldConstants, reduceTree, usesVariable } from "./tree.ts";

/** The GLSL expression for each free parameter; see glsl/formula/parameters.glsl. */
export const FREE_UNIFORMS = {
  p: ["lanes(freeP)", 0],
  q: ["lanes(freeQ)", 0],
  r: ["lanes(freeR)", 0],
  a: ["lanes(freeA.x)", "lanes(freeA.y)"],
  b: ["lanes(freeB.x)", "lanes(freeB.y)"],
} as const satisfies Record<string, Parts>;

export type FreeName = keyof typeof FREE_UNIFORMS;
export type FreeValues = Readonly<Record<FreeName, Complex>>;

/** The complex variables that differ from pixel to pixel. Each is a member of `Step`, in glsl/formula/step.glsl. */
const MOVING_VARIABLES = ["z", "c", "zprev", "pixel"];

const VOCABULARY: Vocabulary = {
  variables: [...MOVING_VARIABLES, "n", ...Object.keys(FREE_UNIFORMS)],
  functions: FUNCTION_NAMES.filter((name) => !PATH_NAMES.includes(name)),
  macros: { newton: newtonStep },
};

/** The GLSL for each variable, in a function whose parameters are the `Step`s `at` and `along`. */
export const GLSL_VARIABLES: Readonly<Record<string, Parts>> = {
  ...FREE_UNIFORMS,
  ...Object.fromEntries(MOVING_VARIABLES.map((name) => [name, [`at.${name}.re`, `at.${name}.im`]])),
  ...Object.fromEntries(MOVING_VARIABLES.map((name) => [`d${name}`, [`along.${name}.re`, `along.${name}.im`]])),
  n: ["at.n", 0],
  turn: ["at.turn", 0],
};

const NOT_ANALYTIC: readonly Operation[] = ["conj", "abs", "re", "im", "arg", "min", "max", "clamp"];

/** A compiled formula, with the properties that hold for any values of its free parameters. */
export interface Formula {
  /** The formulas that take turns. There is only one, unless this is a hybrid. */
  readonly turns: readonly Expression[];
  /** The next z. A hybrid's tree also has the variable `turn`, an index into `turns`. */
  readonly tree: Expression;
  /** Which of the variables that cost the kernel some state it uses. */
  readonly reads: Readonly<Record<"zprev" | "pixel" | "n", boolean>>;
  /** Whether the next z depends on z and c alone, and with no `if`. */
  readonly isPlainMap: boolean;
  /** GLSL that defines `formula(Step at)` and its derivative `tangent(Step at, Step along)`. */
  readonly glsl: string;
  /** The approximate cost of one iteration, relative to z² + c. A hybrid's has the cost of every formula in it. */
  readonly cost: number;
  /** The mean cost of a hybrid's turns, which is that of an iteration whose turn the shader's compiler knows. */
  readonly meanTurnCost: number;
  /** Whether the formula is complex-differentiable, so that one complex number is its derivative in every direction. */
  readonly isAnalytic: boolean;
  /**
   * The degree d if |formula| tends to |z|^d with a leading coefficient of 1. Only then does the classic smooth
   * iteration count have no seams. A hybrid's is the geometric mean of `plainDegrees`.
   */
  readonly plainDegree: number | undefined;
  /** The plain degree of each turn, if they all have one. */
  readonly plainDegrees: readonly number[] | undefined;
  /** A hybrid has no `family`, but it has `families` if each of its turns has one. */
  readonly family: Family | undefined;
  readonly families: Families | undefined;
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
    const others = { c: polar(0.8, 3 * angle), pixel: polar(0.7, angle), zprev: polar(1e4, -angle), n: arbitrary(2) };
    const degree = degreeOf(tree, free) ?? 0;
    const magnitude = modulus(evaluate(tree, { ...free, ...others, z: polar(1e8, angle) }));
    return Math.abs(magnitude / 1e8 ** degree - 1) < 1e-3 ? degree : 0;
  });
  const [degree = 0] = trials;
  return degree > 1 && degree <= MAX_PLAIN_DEGREE && trials.every((each) => each === degree) ? degree : undefined;
}

function isAnalytic(tree: Expression): boolean {
  return reduceTree<boolean>(tree, (node, operands) => {
    const isNonAnalytic = node.type === "call" && NOT_ANALYTIC.includes(node.operation);
    return operands.every(Boolean) && !(isNonAnalytic && MOVING_VARIABLES.some((name) => usesVariable(node, name)));
  });
}

const branches = (tree: Expression): boolean =>
  reduceTree<boolean>(
    tree,
    (node, operands) => operands.some(Boolean) || (node.type === "call" && node.operation === "if"),
  );

/** The cost of a formula, relative to z² + c. */
function costOf(tree: Expression): number {
  const step = glslFunction("formula(Step at)", tree, GLSL_VARIABLES);
  const count = (pattern: RegExp): number => step.match(pattern)?.length ?? 0;
  const operations = count(/ = /g) + 2 * QUADRATIC_COST * count(/divide/g) + FUNCTION_COST * count(/complex|argument/g);
  return Math.max(operations / QUADRATIC_COST, 1);
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The result is exact where the values are all the same. */
function geometricMean(values: readonly number[]): number {
  const [first = 1] = values;
  return first * Math.exp(mean(values.map((value) => Math.log(value / first))));
}

function compile(source: string): Formula {
  const turns = shortestRound(parseTurns(source, VOCABULARY).map(foldConstants));
  const tree = joinTurns(turns);
  const step = glslFunction("formula(Step at)", tree, GLSL_VARIABLES);
  const tangent = glslFunction("tangent(Step at, Step along)", derivative(tree), GLSL_VARIABLES);
  const reads = { zprev: usesVariable(tree, "zprev"), pixel: usesVariable(tree, "pixel"), n: usesVariable(tree, "n") };
  const isPlainMap = !Object.values(reads).some(Boolean) && !branches(tree);
  const degrees = turns.map(plainDegreeOf);
  const plainDegrees = degrees.every((degree) => degree !== undefined) ? degrees : undefined;
  return {
    turns,
    tree,
    reads,
    isPlainMap,
    glsl: `${step}\n${tangent}`,
    cost: costOf(tree),
    meanTurnCost: mean(turns.map(costOf)),
    isAnalytic: isAnalytic(tree),
    plainDegree: plainDegrees && geometricMean(plainDegrees),
    plainDegrees,
    family: familyOf(tree),
    families: familiesOf(turns),
    isEven: !reads.zprev && !reads.pixel && parityOf(tree) === "even",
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

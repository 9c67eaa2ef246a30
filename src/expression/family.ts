import { itemAt } from "../base/lists.ts";
import { RealCode } from "./real-code.ts";
import { lower, type Parts } from "./to-glsl.ts";
import { type Expression, integerExponent, reduceTree } from "./tree.ts";

/**
 * A formula of the form fold(z)^power + c: the Multibrots, Burning Ships and Tricorns. Deep zoom and other shortcuts
 * rely on this form.
 */
export interface Family {
  readonly power: number;
  /** Whether the fold takes the absolute value of each part of z, as in the Burning Ship. */
  readonly folds: boolean;
  /** Whether the fold then negates the imaginary part, as in the Tricorn. */
  readonly conjugates: boolean;
}

/**
 * Matches fold(z). The tree is compared after lowering to real arithmetic, so that every way to write a fold is
 * recognised.
 */
function asFold(tree: Expression): Family | undefined {
  const usesOnlyZ = reduceTree<boolean>(tree, (node, operands) =>
    node.type === "variable" ? node.name === "z" : operands.every(Boolean),
  );
  if (!usesOnlyZ) return undefined;
  const code = new RealCode();
  const [re, im] = lower(tree, { z: ["x", "y"] }, code);
  for (const folds of [false, true]) {
    const [x, y]: Parts = folds ? [code.apply("abs", "x"), code.apply("abs", "y")] : ["x", "y"];
    if (re === x && (im === y || im === code.negate(y))) return { power: 1, folds, conjugates: im !== y };
  }
  return undefined;
}

/** Matches fold(z)^power, written with powers, products and conj. */
function asPower(tree: Expression | undefined): Family | undefined {
  if (tree?.type !== "call" || !["^", "*", "conj"].includes(tree.operation)) return tree && asFold(tree);
  const first = asPower(tree.operands[0]);
  if (!first) return undefined;
  if (tree.operation === "conj") return { ...first, conjugates: !first.conjugates };
  if (tree.operation === "^") {
    const exponent = integerExponent(tree.operands[1]) ?? 0;
    return exponent > 0 ? { ...first, power: first.power * exponent } : undefined;
  }
  const second = asPower(tree.operands[1]);
  const isSameFold = second?.folds === first.folds && second.conjugates === first.conjugates;
  return isSameFold ? { ...first, power: first.power + second.power } : undefined;
}

/** The family of a formula, or undefined if the formula is not of that form with a power of 2 or more. */
export function familyOf(formula: Expression): Family | undefined {
  if (formula.type !== "call" || formula.operation !== "+") return undefined;
  const others = formula.operands.filter((operand) => operand.type !== "variable" || operand.name !== "c");
  const family = others.length === 1 ? asPower(others[0]) : undefined;
  return family && family.power >= 2 ? family : undefined;
}

/** The family of each of a hybrid's turns, in order. A formula that is no hybrid has one. */
export type Families = readonly Family[];

/** The families of the formulas that take turns, or undefined if any of them has none. */
export function familiesOf(turns: readonly Expression[]): Families | undefined {
  const families = turns.map(familyOf);
  return families.every((family) => family !== undefined) ? families : undefined;
}

/** The family of the step that an orbit takes after `steps` steps. */
export const familyAt = (families: Families, steps: number): Family => itemAt(families, steps % families.length);

export const highestPower = (families: Families): number => Math.max(...families.map(({ power }) => power));

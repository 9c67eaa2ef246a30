import { RealCode } from "./real-code.ts";
import { lower, type Parts } from "./to-glsl.ts";
import { type Expression, reduceTree, wholeExponent } from "./tree.ts";

/** A formula of the form fold(z)^power + c, of which much is known: the Multibrots, Burning Ships and Tricorns. */
export interface Family {
  readonly power: number;
  /** The fold takes the size of each part, as in the Burning Ship. */
  readonly folds: boolean;
  /** It then negates the imaginary part, as in the Tricorn. */
  readonly conjugates: boolean;
}

/** By the real arithmetic that it comes to, so that every way to write a fold is known. */
function asFold(tree: Expression): Family | undefined {
  const isInZAlone = reduceTree<boolean>(tree, (node, operands) =>
    node.type === "variable" ? node.name === "z" : operands.every(Boolean),
  );
  if (!isInZAlone) return undefined;
  const code = new RealCode();
  const [re, im] = lower(tree, { z: ["x", "y"] }, code);
  for (const folds of [false, true]) {
    const [x, y]: Parts = folds ? [code.apply("abs", "x"), code.apply("abs", "y")] : ["x", "y"];
    if (re === x && (im === y || im === code.negate(y))) return { power: 1, folds, conjugates: im !== y };
  }
  return undefined;
}

function asPower(tree: Expression | undefined): Family | undefined {
  if (tree?.type !== "call" || !["^", "*", "conj"].includes(tree.operation)) return tree && asFold(tree);
  const first = asPower(tree.operands[0]);
  if (!first) return undefined;
  if (tree.operation === "conj") return { ...first, conjugates: !first.conjugates };
  if (tree.operation === "^") {
    const exponent = wholeExponent(tree.operands[1]) ?? 0;
    return exponent > 0 ? { ...first, power: first.power * exponent } : undefined;
  }
  const second = asPower(tree.operands[1]);
  const isSameFold = second?.folds === first.folds && second.conjugates === first.conjugates;
  return isSameFold ? { ...first, power: first.power + second.power } : undefined;
}

export function familyOf(formula: Expression): Family | undefined {
  if (formula.type !== "call" || formula.operation !== "+") return undefined;
  const others = formula.operands.filter((operand) => operand.type !== "variable" || operand.name !== "c");
  const family = others.length === 1 ? asPower(others[0]) : undefined;
  return family && family.power >= 2 ? family : undefined;
}

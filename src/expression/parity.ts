import type { Operation } from "./functions.ts";
import { type Expression, integerExponent, reduceTree } from "./tree.ts";

/** Whether a value is unchanged ("even") or negated ("odd") when z is negated. Undefined if neither can be proved. */
export type Parity = "even" | "odd" | undefined;

const ODD_FUNCTIONS: readonly Operation[] = ["negate", "conj", "re", "im", "sin", "tan", "sinh", "tanh"];
const EVEN_FUNCTIONS: readonly Operation[] = ["cos", "cosh", "abs"];

export function parityOf(tree: Expression): Parity {
  return reduceTree<Parity>(tree, (node, operands) => {
    if (node.type !== "call") return node.type === "variable" && node.name === "z" ? "odd" : "even";
    if (operands.includes(undefined)) return undefined;
    if (!operands.includes("odd")) return "even";
    const { operation } = node;
    const [first, second] = operands;
    if (ODD_FUNCTIONS.includes(operation)) return "odd";
    if (EVEN_FUNCTIONS.includes(operation)) return "even";
    if (operation === "+" || operation === "-") return first === second ? "odd" : undefined;
    if (operation === "*" || operation === "/") return first === second ? "even" : "odd";
    const exponent = operation === "^" ? integerExponent(node.operands[1]) : undefined;
    if (exponent === undefined) return undefined;
    return exponent % 2 === 0 ? "even" : "odd";
  });
}

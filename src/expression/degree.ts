import { itemAt } from "../base/lists.ts";
import type { Complex } from "../math/complex.ts";
import { OPERATIONS } from "./functions.ts";
import { type Expression, reduceTree } from "./tree.ts";

/**
 * A subtree grows as |z|^degree. `degree` is NaN if the growth is not a power, and `value` is defined if the subtree
 * depends on neither z nor c.
 */
interface Growth {
  readonly degree: number;
  readonly value?: Complex | undefined;
}

const equalsReal = (value: Complex | undefined, real: number): boolean => value?.[0] === real && value[1] === 0;

/** The degree of an operation's result, from the growth of its operands. */
function degreeOfCall(node: Expression & { type: "call" }, operands: readonly Growth[]): number {
  const degrees = operands.map(({ degree }) => degree);
  const [u = 0, v = 0, w = 0] = degrees;
  switch (node.operation) {
    case "+":
    case "-":
    case "negate":
    case "conj":
    case "abs":
    case "re":
    case "im":
      return Math.max(...degrees);
    case "*":
      return u + v;
    case "/":
      return u - v;
    case "if":
      return v === w ? v : Number.NaN;
    case "sqrt":
      return u / 2;
    case "^": {
      const exponent = itemAt(operands, 1).value;
      if (exponent?.[1] === 0) return u * exponent[0];
      break;
    }
    case "mix": {
      const amount = itemAt(operands, 2).value;
      return equalsReal(amount, 0) ? u : equalsReal(amount, 1) ? v : Math.max(u, v) + Math.max(w, 0);
    }
  }
  return degrees.every((degree) => degree === 0) ? 0 : Number.NaN;
}

/** The d for which |formula| grows as |z|^d, given the free parameters' values; undefined if there is none, as for exp(z). */
export function degreeOf(formula: Expression, parameters: Readonly<Record<string, Complex>>): number | undefined {
  const { degree } = reduceTree<Growth>(formula, (node, operands) => {
    if (node.type === "variable")
      return { degree: node.name === "z" || node.name === "zprev" ? 1 : 0, value: parameters[node.name] };
    const values = operands.flatMap(({ value }) => (value ? [value] : []));
    if (values.length < operands.length && node.type === "call") {
      const vanishes = node.operation === "*" && values.some((value) => equalsReal(value, 0));
      return vanishes ? { degree: 0, value: [0, 0] } : { degree: degreeOfCall(node, operands) };
    }
    return { degree: 0, value: node.type === "number" ? node.value : OPERATIONS[node.operation](...values) };
  });
  return Number.isFinite(degree) ? degree : undefined;
}

// Turns a tree back into text, with only the brackets that it needs.
import { itemAt } from "../base/lists.ts";
import type { Complex } from "../math/complex.ts";
import { type Expression, reduceTree } from "./tree.ts";

/** How tightly each form binds, as in the parser. */
const SUM = 1;
const PRODUCT = 2;
const SIGN = 3;
const POWER = 4;
const ATOM = 5;

interface Printed {
  readonly text: string;
  readonly binding: number;
}

const bracketed = ({ text, binding }: Printed, needed: number): string => (binding < needed ? `(${text})` : text);

const printReal = (real: number): string =>
  real === Math.PI ? "pi" : Math.abs(real) < 1e6 ? String(real) : real.toExponential().replace("+", "");

function printNumber([re, im]: Complex): Printed {
  if (im === 0) return { text: printReal(re), binding: re < 0 ? SIGN : ATOM };
  const imaginary = Math.abs(im) === 1 ? "i" : `${Math.abs(im)}*i`;
  if (re !== 0) return { text: `${re} ${im < 0 ? "-" : "+"} ${imaginary}`, binding: SUM };
  return { text: im < 0 ? `-${imaginary}` : imaginary, binding: im === 1 ? ATOM : PRODUCT };
}

/** Text that parses to an expression of the same value. */
export function printExpression(tree: Expression): string {
  return reduceTree<Printed>(tree, (node, operands) => {
    if (node.type === "number") return printNumber(node.value);
    if (node.type === "variable") return { text: node.name, binding: ATOM };
    const infix = (sign: string, binding: number, left: number, right: number): Printed => ({
      text: bracketed(itemAt(operands, 0), left) + sign + bracketed(itemAt(operands, 1), right),
      binding,
    });
    switch (node.operation) {
      case "+":
      case "-":
        return infix(` ${node.operation} `, SUM, SUM, PRODUCT);
      case "*":
      case "/":
        return infix(node.operation, PRODUCT, PRODUCT, SIGN);
      case "^":
        return infix("^", POWER, ATOM, ATOM);
      case "negate":
        return { text: `-${bracketed(itemAt(operands, 0), POWER)}`, binding: SIGN };
      default:
        return { text: `${node.operation}(${operands.map(({ text }) => text).join(", ")})`, binding: ATOM };
    }
  }).text;
}

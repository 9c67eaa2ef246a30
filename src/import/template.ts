// Builds formulas from templates. Values go into the parsed tree and never into the text, so no bracket can go missing.
import { Failure } from "../base/failure.ts";
import { itemAt } from "../base/lists.ts";
import { parseExpression } from "../expression/parse.ts";
import { printExpression } from "../expression/print.ts";
import { call, constant, type Expression, reduceTree } from "../expression/tree.ts";
import type { Complex } from "../math/complex.ts";

const ORBIT_VARIABLES = ["z", "c", "zprev", "pixel", "n"];
/** A formula's text is at most 4096 characters, so a larger tree could not be written. */
const MAX_NODES = 2000;

export type Values = Readonly<Record<string, Expression | Complex | number>>;

function treeOf(value: Values[string]): Expression {
  if (typeof value === "number") return constant(value);
  return "type" in value ? value : constant(...value);
}

export const isConstant = (tree: Expression | undefined, real: number): boolean =>
  tree?.type === "number" && tree.value[0] === real && tree.value[1] === 0;

/** Drops a term that is 0, and a factor or an exponent that is 1. */
function simplified(node: Expression & { type: "call" }, operands: Expression[]): Expression {
  const { operation } = node;
  const neutral = { "+": 0, "-": 0, "*": 1, "/": 1, "^": 1 }[operation as string];
  const [left, right] = operands;
  if (neutral !== undefined && isConstant(right, neutral)) return itemAt(operands, 0);
  if ((operation === "+" && isConstant(left, 0)) || (operation === "*" && isConstant(left, 1)))
    return itemAt(operands, 1);
  if (operation === "*" && operands.some((operand) => isConstant(operand, 0))) return constant(0);
  return call(operation, ...operands);
}

/** Replaces variables, all at once. */
export function substitute(tree: Expression, values: Values): Expression {
  return reduceTree<Expression>(tree, (node, operands) => {
    if (node.type === "call") return simplified(node, operands);
    const value = node.type === "variable" ? values[node.name] : undefined;
    return value === undefined ? node : treeOf(value);
  });
}

/** Parses a template in a formula's variables and the names of `values`, and puts the values in. */
export function fill(template: string, values: Values = {}): Expression {
  return substitute(parseExpression(template, [...ORBIT_VARIABLES, ...Object.keys(values)]), values);
}

/** The text of a formula, or of several that take turns. */
export function textOf(...trees: readonly Expression[]): string {
  // A tree shares its parts and its text repeats them, so the text can be exponentially longer.
  const sizeOf = (tree: Expression): number => reduceTree<number>(tree, (_, sizes) => sizes.reduce((a, b) => a + b, 1));
  if (trees.some((tree) => sizeOf(tree) > MAX_NODES))
    throw new Failure(`Its formula is too long: written out, it has more than ${MAX_NODES} parts.`);
  return trees.map(printExpression).join("; ");
}

import type { Complex } from "../math/complex.ts";
import { OPERATIONS, type Operation } from "./functions.ts";

/** A parsed expression. Plain JSON, in which every name comes from the program's own tables, never from the user's text. */
export type Expression =
  | { readonly type: "number"; readonly value: Complex }
  | { readonly type: "variable"; readonly name: string }
  | { readonly type: "call"; readonly operation: Operation; readonly operands: readonly Expression[] };

export function call(operation: Operation, ...operands: Expression[]): Expression {
  return { type: "call", operation, operands };
}

export function mentions(tree: Expression, name: string): boolean {
  if (tree.type === "call") return tree.operands.some((operand) => mentions(operand, name));
  return tree.type === "variable" && tree.name === name;
}

export function evaluate(tree: Expression, variables: Readonly<Record<string, Complex>>): Complex {
  if (tree.type === "number") return tree.value;
  if (tree.type === "call")
    return OPERATIONS[tree.operation](...tree.operands.map((operand) => evaluate(operand, variables)));
  const value = variables[tree.name];
  if (!value) throw new RangeError(`No value was given for "${tree.name}".`);
  return value;
}

import { type Complex, isSmallInteger } from "../math/complex.ts";
import { OPERATIONS, type Operation } from "./functions.ts";

/**
 * A parsed expression, as plain JSON. Every name in the tree comes from the program's own tables, never from the user's
 * text.
 */
export type Expression =
  | { readonly type: "number"; readonly value: Complex }
  | { readonly type: "variable"; readonly name: string }
  | { readonly type: "call"; readonly operation: Operation; readonly operands: readonly Expression[] };

export function call(operation: Operation, ...operands: Expression[]): Expression {
  return { type: "call", operation, operands };
}

export function constant(re: number, im = 0): Expression {
  return { type: "number", value: [re, im] };
}

export function variable(name: string): Expression {
  return { type: "variable", name };
}

/** Computes a result for each node from its operands' results, bottom up. A shared subtree is visited once. */
export function reduceTree<T>(root: Expression, visit: (node: Expression, operands: T[]) => T): T {
  const results = new Map<Expression, T>();
  const walk = (node: Expression): T => {
    if (!results.has(node)) results.set(node, visit(node, node.type === "call" ? node.operands.map(walk) : []));
    return results.get(node) as T;
  };
  return walk(root);
}

/** Replaces each constant subtree with its value, computed in doubles. */
export function foldConstants(tree: Expression): Expression {
  return reduceTree<Expression>(tree, (node, operands) => {
    if (node.type !== "call") return node;
    const folded = call(node.operation, ...operands);
    return operands.every(({ type }) => type === "number") ? constant(...evaluate(folded, {})) : folded;
  });
}

/** The node's value if the node is a small integer constant, whose power is computed by repeated multiplication. */
export function integerExponent(node: Expression | undefined): number | undefined {
  return node?.type === "number" && isSmallInteger(node.value) ? node.value[0] : undefined;
}

/** Whether the tree uses the variable of this name. */
export function usesVariable(tree: Expression, name: string): boolean {
  if (tree.type === "call") return tree.operands.some((operand) => usesVariable(operand, name));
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

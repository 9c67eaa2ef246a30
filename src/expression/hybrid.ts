// A hybrid is a list of formulas that take turns, one at each step.
import { itemAt } from "../base/lists.ts";
import { call, constant, type Expression, variable } from "./tree.ts";

/** One tree for a whole hybrid, which picks a formula by the variable `turn`, counted from 0. */
export function joinTurns(turns: readonly Expression[]): Expression {
  if (turns.length === 1) return itemAt(turns, 0);
  const texts = turns.map((tree) => JSON.stringify(tree));
  return turns.reduce((earlier, tree, turn) =>
    texts[turn] === itemAt(texts, turn - 1)
      ? earlier
      : call("if", call("-", variable("turn"), constant(turn - 0.5)), tree, earlier),
  );
}

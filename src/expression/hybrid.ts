// A hybrid is a list of formulas that take turns, one at each step.
import { itemAt } from "../base/lists.ts";
import { call, constant, type Expression, variable } from "./tree.ts";

/** The shortest list that repeats to give this one, so that `a; b; a; b` is `a; b`, and `a; a` is no hybrid. */
export function shortestRound(turns: readonly Expression[]): readonly Expression[] {
  const texts = turns.map((tree) => JSON.stringify(tree));
  const repeatsAfter = (length: number): boolean =>
    texts.every((text, turn) => text === texts[(turn + length) % texts.length]);
  return turns.slice(0, 1 + texts.findIndex((_, turn) => repeatsAfter(turn + 1)));
}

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

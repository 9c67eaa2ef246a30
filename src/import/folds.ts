// The steps that Kalles Fraktaler's and Fraktaler 3's formulas are made of: folds, powers and turns of a hybrid.
import { MAX_TURNS } from "../expression/parse.ts";
import { call, constant, type Expression, integerExponent } from "../expression/tree.ts";
import { unsupported } from "./common.ts";
import { fill, textOf } from "./template.ts";

/** Whether to take the absolute value of each part of a number, and then to negate it. */
export interface Fold {
  readonly absX?: boolean;
  readonly absY?: boolean;
  readonly negX?: boolean;
  readonly negY?: boolean;
}

export function folded(u: Expression, { absX, absY, negX, negY }: Fold): Expression {
  if (!absX && !absY) return fill(`${negX ? "-" : ""}${Boolean(negX) === Boolean(negY) ? "u" : "conj(u)"}`, { u });
  const x = absX ? "abs(re(u))" : "re(u)";
  const y = absY ? "abs(im(u))" : "im(u)";
  return fill(`${negX ? "-" : ""}${x} ${negY ? "-" : "+"} i*${y}`, { u });
}

/** fold(u)^power. An even power hides a sign, so the form without it is chosen, which can zoom deep. */
export function foldedPower(u: Expression, fold: Fold, power: number): Expression {
  const plainer = fold.negX && power % 2 === 0 ? { ...fold, negX: false, negY: !fold.negY } : fold;
  return fill("base^power", { base: folded(u, plainer), power });
}

function asPower(tree: Expression): { base: Expression; exponent: number } {
  const [base, power] = tree.type === "call" && tree.operation === "^" ? tree.operands : [];
  const exponent = integerExponent(power);
  return base && exponent ? { base, exponent } : { base: tree, exponent: 1 };
}

/** A product, as one power if both factors are powers of the very same tree. */
export function product(left: Expression, right: Expression): Expression {
  const first = asPower(left);
  const second = asPower(right);
  if (first.base !== second.base) return call("*", left, right);
  return call("^", first.base, constant(first.exponent + second.exponent));
}

/** The text of a hybrid whose `lead` steps are taken once, and whose `loop` steps then repeat. */
export function hybridText(loop: readonly Expression[], lead: readonly Expression[] = []): string {
  if (lead.length + loop.length > MAX_TURNS) throw unsupported(`It is a hybrid of more than ${MAX_TURNS} steps`);
  const turns = loop.map((_, turn) => {
    const repeating = loop.at((turn - lead.length) % loop.length) ?? constant(0);
    return lead.reduceRight(
      (later, early, step) =>
        step % loop.length === turn ? fill("if(n - edge, later, early)", { edge: step + 0.5, later, early }) : later,
      repeating,
    );
  });
  const texts = turns.map((turn) => textOf(turn));
  return new Set(texts).size === 1 ? (texts[0] ?? "") : texts.join("; ");
}

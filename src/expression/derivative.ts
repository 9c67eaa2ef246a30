import { itemAt } from "../base/lists.ts";
import type { Operation, PathName } from "./functions.ts";
import { call, constant, type Expression, integerExponent, reduceTree, variable } from "./tree.ts";

const ZERO = constant(0);
const ONE = constant(1);

// These constructors drop terms that are 0, which keeps the derivative's tree small.
const isZero = (tree: Expression): boolean => tree === ZERO;
const plus = (a: Expression, b: Expression): Expression => (isZero(a) ? b : isZero(b) ? a : call("+", a, b));
const minus = (a: Expression, b: Expression): Expression => (isZero(b) ? a : call("-", a, b));
const times = (a: Expression, b: Expression): Expression => (isZero(a) || isZero(b) ? ZERO : call("*", a, b));
const ratio = (a: Expression, b: Expression): Expression => (isZero(a) ? ZERO : call("ratio", a, b));

/** A node `f` with operands u, v, w and x, whose derivatives are du, dv, dw and dx. */
type Terms = Record<"f" | "u" | "v" | "w" | "du" | "dv" | "dw" | "dx", Expression>;
type Rule = (terms: Terms) => Expression;

const powerRule: Rule = ({ f, u, v, du, dv }) => {
  const whole = integerExponent(v);
  if (whole !== undefined) return whole === 0 ? ZERO : times(times(v, call("^", u, constant(whole - 1))), du);
  return times(f, plus(times(v, ratio(du, u)), times(dv, call("log", call("orOne", u)))));
};

const RULES: Record<Exclude<Operation, PathName>, Rule> = {
  "+": ({ du, dv }) => plus(du, dv),
  "-": ({ du, dv }) => minus(du, dv),
  "*": ({ u, v, du, dv }) => plus(times(du, v), times(u, dv)),
  "/": ({ f, v, du, dv }) => call("/", minus(du, times(f, dv)), v),
  "^": powerRule,
  negate: ({ du }) => call("negate", du),
  exp: ({ f, du }) => times(f, du),
  log: ({ u, du }) => ratio(du, u),
  sqrt: ({ f, du }) => ratio(du, plus(f, f)),
  sin: ({ u, du }) => times(call("cos", u), du),
  cos: ({ u, du }) => call("negate", times(call("sin", u), du)),
  tan: ({ f, du }) => times(plus(ONE, times(f, f)), du),
  sinh: ({ u, du }) => times(call("cosh", u), du),
  cosh: ({ u, du }) => times(call("sinh", u), du),
  tanh: ({ f, du }) => times(minus(ONE, times(f, f)), du),
  conj: ({ du }) => call("conj", du),
  abs: ({ u, du }) => call("re", times(call("conj", call("unit", u)), du)),
  re: ({ du }) => call("re", du),
  im: ({ du }) => call("im", du),
  arg: ({ u, du }) => call("im", ratio(du, u)),
  min: ({ u, v, du, dv }) => call("pick", u, v, du, dv),
  max: ({ u, v, du, dv }) => call("pick", v, u, du, dv),
  floor: () => ZERO,
  fract: ({ du }) => du,
  clamp: ({ u, v, w, du, dv, dw }) => call("pick", call("max", u, v), w, call("pick", v, u, du, dv), dw),
  mix: ({ u, v, w, du, dv, dw }) => plus(plus(du, times(minus(dv, du), w)), times(minus(v, u), dw)),
  if: ({ u, dv, dw }) => (isZero(dv) && isZero(dw) ? ZERO : call("if", u, dv, dw)),
  // These four occur only in a derivative, which `newton` makes a part of a formula.
  unit: ({ f, u, du }) => times(times(constant(0, 1), f), call("im", ratio(du, u))),
  orOne: ({ du }) => du,
  ratio: ({ f, v, du, dv }) => ratio(minus(du, times(f, dv)), v),
  pick: ({ u, v, dw, dx }) => call("pick", u, v, dw, dx),
};

/** The derivative of each variable that depends on the pixel is a variable too, such as `dz` for z. */
const DIFFERENTIALS = Object.fromEntries(["z", "c", "zprev", "pixel"].map((name) => [name, variable(`d${name}`)]));

/**
 * The directional derivative of an expression, where `seeds` gives the derivative of each variable that moves. For an
 * analytic formula this is f_z·dz + f_c·dc and so on. Unlike a complex derivative, it also exists for abs, conj, re and im.
 */
export function derivative(tree: Expression, seeds: Readonly<Record<string, Expression>> = DIFFERENTIALS): Expression {
  return reduceTree<Expression>(tree, (node, [du = ZERO, dv = ZERO, dw = ZERO, dx = ZERO]) => {
    if (node.type === "variable") return seeds[node.name] ?? ZERO;
    if (node.type !== "call" || [du, dv, dw, dx].every(isZero)) return ZERO;
    const u = itemAt(node.operands, 0);
    const v = node.operands[1] ?? ZERO;
    const w = node.operands[2] ?? ZERO;
    return RULES[node.operation as keyof typeof RULES]({ f: node, u, v, w, du, dv, dw, dx });
  });
}

import type { Operation, PathName } from "./functions.ts";
import { type Real, RealCode, realToGlsl } from "./real-code.ts";
import { type Expression, reduceTree, wholeExponent } from "./tree.ts";

/** A complex value as its two parts. A part that is known to be 0 costs nothing from then on. */
export type Parts = readonly [Real, Real];

type Rule = (code: RealCode, u: Parts, v: Parts, w: Parts, x: Parts) => Parts;

const NOTHING: Parts = [0, 0];
const complexOf = ([re, im]: Parts): string => `Complex(${realToGlsl(re)}, ${realToGlsl(im)})`;
const eachPart = (part: (axis: 0 | 1) => Real): Parts => [part(0), part(1)];

/** A function in glsl/formula/functions.glsl. */
function library(name: string, arity: number, keepsReal: boolean): Rule {
  return (code, ...all) => {
    const operands = all.slice(0, arity);
    const result = code.name("Complex", `${name}(${operands.map(complexOf).join(", ")})`);
    return [`${result}.re`, keepsReal && operands.every(([, im]) => im === 0) ? 0 : `${result}.im`];
  };
}

const add = (code: RealCode, u: Parts, v: Parts): Parts => eachPart((axis) => code.add(u[axis], v[axis]));
const subtract = (code: RealCode, u: Parts, v: Parts): Parts => eachPart((axis) => code.subtract(u[axis], v[axis]));

function multiply(code: RealCode, [a, b]: Parts, [c, d]: Parts): Parts {
  if (a === c && b === d) return [code.multiply(code.add(a, b), code.subtract(a, b)), code.multiply(code.add(a, a), b)];
  return [code.subtract(code.multiply(a, c), code.multiply(b, d)), code.add(code.multiply(a, d), code.multiply(b, c))];
}

const divide: Rule = (code, u, v, ...rest) =>
  v[1] === 0 ? eachPart((axis) => code.divide(u[axis], v[0])) : library("divide", 2, true)(code, u, v, ...rest);

function wholePower(code: RealCode, base: Parts, exponent: number): Parts {
  if (exponent < 0) return divide(code, [1, 0], wholePower(code, base, -exponent), NOTHING, NOTHING);
  if (exponent < 2) return exponent === 0 ? [1, 0] : base;
  const half = wholePower(code, base, exponent >> 1);
  const square = multiply(code, half, half);
  return exponent & 1 ? multiply(code, square, base) : square;
}

function partwise(builtIn: string, arity: number): Rule {
  return (code, ...all) =>
    eachPart((axis) => {
      const operands = all.slice(0, arity).map((parts) => parts[axis]);
      return operands.every((part) => part === 0) ? 0 : code.apply(builtIn, ...operands);
    });
}

const RULES: Record<Exclude<Operation, PathName>, Rule> = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "^": library("complexPower", 2, false),
  negate: (code, u) => subtract(code, NOTHING, u),
  exp: library("complexExp", 1, true),
  log: library("complexLog", 1, false),
  sqrt: library("complexSqrt", 1, false),
  sin: library("complexSin", 1, true),
  cos: library("complexCos", 1, true),
  tan: library("complexTan", 1, true),
  sinh: library("complexSinh", 1, true),
  cosh: library("complexCosh", 1, true),
  tanh: library("complexTanh", 1, true),
  conj: (code, [re, im]) => [re, code.negate(im)],
  abs: (code, u) => [u[1] === 0 ? code.apply("abs", u[0]) : code.apply("modulus", complexOf(u)), 0],
  re: (_, [re]) => [re, 0],
  im: (_, [, im]) => [im, 0],
  arg: (code, u) => [code.apply("argument", complexOf(u)), 0],
  min: partwise("min", 2),
  max: partwise("max", 2),
  floor: partwise("floor", 1),
  fract: partwise("fract", 1),
  // GLSL's own clamp is undefined when its bounds cross.
  clamp: (code, u, v, w, x) => RULES.min(code, RULES.max(code, u, v, w, x), w, w, x),
  mix: (code, u, v, w) => add(code, u, multiply(code, subtract(code, v, u), w)),
  unit: (code, u, ...rest) =>
    u[1] === 0 ? [code.apply("pick", u[0], 0, -1, 1), 0] : library("unit", 1, true)(code, u, ...rest),
  orOne: library("orOne", 1, true),
  ratio: library("ratio", 2, true),
  pick: partwise("pick", 4),
};

/** Adds to `code` what works a tree out, given where its variables are. */
export function lower(tree: Expression, variables: Readonly<Record<string, Parts>>, code: RealCode): Parts {
  return reduceTree<Parts>(tree, (node, [u = NOTHING, v = NOTHING, w = NOTHING, x = NOTHING]) => {
    if (node.type === "number") return node.value;
    if (node.type === "variable") {
      const parts = variables[node.name];
      if (!parts) throw new RangeError(`The shader has no variable "${node.name}".`);
      return parts;
    }
    const exponent = node.operation === "^" ? wholeExponent(node.operands[1]) : undefined;
    if (exponent !== undefined) return wholePower(code, u, exponent);
    return RULES[node.operation as keyof typeof RULES](code, u, v, w, x);
  });
}

/** A GLSL function of complex arguments, written from the tree alone. `uniforms` places its other variables. */
export function glslFunction(
  name: string,
  parameters: readonly string[],
  tree: Expression,
  uniforms: Readonly<Record<string, Parts>>,
): string {
  const code = new RealCode();
  const own = Object.fromEntries(parameters.map((each): [string, Parts] => [each, [`${each}.re`, `${each}.im`]]));
  const result = lower(tree, { ...uniforms, ...own }, code);
  const head = `Complex ${name}(${parameters.map((each) => `Complex ${each}`).join(", ")}) {`;
  return [head, ...[...code.lines, `return ${complexOf(result)};`].map((line) => `  ${line}`), "}"].join("\n");
}

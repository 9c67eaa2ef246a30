import type { Operation, PathName } from "./functions.ts";
import { type Real, RealCode, realToGlsl } from "./real-code.ts";
import { type Expression, integerExponent, reduceTree } from "./tree.ts";

/** A complex value as its real and imaginary parts. A part that is the constant 0 generates no further code. */
export type Parts = readonly [Real, Real];

/** Emits the code of one operation. Operands beyond the operation's arity are 0. */
type Rule = (code: RealCode, u: Parts, v: Parts, w: Parts, x: Parts) => Parts;

const ZERO: Parts = [0, 0];
const complexOf = ([re, im]: Parts): string => `Complex(${realToGlsl(re)}, ${realToGlsl(im)})`;
const eachPart = (part: (axis: 0 | 1) => Real): Parts => [part(0), part(1)];

/**
 * The rule that calls a function of glsl/formula/functions.glsl. `keepsReal` says that real operands give a real
 * result.
 */
function libraryCall(name: string, arity: number, keepsReal: boolean): Rule {
  return (code, ...all) => {
    const operands = all.slice(0, arity);
    const result = code.declare("Complex", `${name}(${operands.map(complexOf).join(", ")})`);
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
  v[1] === 0 ? eachPart((axis) => code.divide(u[axis], v[0])) : libraryCall("divide", 2, true)(code, u, v, ...rest);

/** Emits an integer power by repeated squaring. */
function integerPower(code: RealCode, base: Parts, exponent: number): Parts {
  if (exponent < 0) return divide(code, [1, 0], integerPower(code, base, -exponent), ZERO, ZERO);
  if (exponent < 2) return exponent === 0 ? [1, 0] : base;
  const half = integerPower(code, base, exponent >> 1);
  const square = multiply(code, half, half);
  return exponent & 1 ? multiply(code, square, base) : square;
}

/** The rule that applies a real GLSL function to the real parts and to the imaginary parts separately. */
function componentwise(builtIn: string, arity: number): Rule {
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
  "^": libraryCall("complexPower", 2, false),
  negate: (code, u) => subtract(code, ZERO, u),
  exp: libraryCall("complexExp", 1, true),
  log: libraryCall("complexLog", 1, false),
  sqrt: libraryCall("complexSqrt", 1, false),
  sin: libraryCall("complexSin", 1, true),
  cos: libraryCall("complexCos", 1, true),
  tan: libraryCall("complexTan", 1, true),
  sinh: libraryCall("complexSinh", 1, true),
  cosh: libraryCall("complexCosh", 1, true),
  tanh: libraryCall("complexTanh", 1, true),
  conj: (code, [re, im]) => [re, code.negate(im)],
  abs: (code, u) => [u[1] === 0 ? code.apply("abs", u[0]) : code.apply("modulus", complexOf(u)), 0],
  re: (_, [re]) => [re, 0],
  im: (_, [, im]) => [im, 0],
  arg: (code, u) => [code.apply("argument", complexOf(u)), 0],
  min: componentwise("min", 2),
  max: componentwise("max", 2),
  floor: componentwise("floor", 1),
  fract: componentwise("fract", 1),
  // GLSL's own clamp is undefined when its bounds cross.
  clamp: (code, u, v, w, x) => RULES.min(code, RULES.max(code, u, v, w, x), w, w, x),
  mix: (code, u, v, w) => add(code, u, multiply(code, subtract(code, v, u), w)),
  if: (code, [condition], yes, no) =>
    eachPart((axis) => (yes[axis] === no[axis] ? yes[axis] : code.apply("pick", condition, 0, no[axis], yes[axis]))),
  unit: (code, u, ...rest) =>
    u[1] === 0 ? [code.apply("pick", u[0], 0, -1, 1), 0] : libraryCall("unit", 1, true)(code, u, ...rest),
  orOne: libraryCall("orOne", 1, true),
  ratio: libraryCall("ratio", 2, true),
  pick: componentwise("pick", 4),
};

/**
 * Lowers a complex expression to real arithmetic, which is appended to `code`. `variables` gives the GLSL for each
 * variable.
 */
export function lower(tree: Expression, variables: Readonly<Record<string, Parts>>, code: RealCode): Parts {
  return reduceTree<Parts>(tree, (node, [u = ZERO, v = ZERO, w = ZERO, x = ZERO]) => {
    if (node.type === "number") return node.value;
    if (node.type === "variable") {
      const parts = variables[node.name];
      if (!parts) throw new RangeError(`The shader has no variable "${node.name}".`);
      return parts;
    }
    const exponent = node.operation === "^" ? integerExponent(node.operands[1]) : undefined;
    if (exponent !== undefined) return integerPower(code, u, exponent);
    return RULES[node.operation as keyof typeof RULES](code, u, v, w, x);
  });
}

/**
 * Generates a GLSL function that returns a Complex. The code comes only from the tree, never from the user's text.
 * `variables` gives the GLSL for each variable, in terms of the signature's parameters and of uniforms.
 */
export function glslFunction(signature: string, tree: Expression, variables: Readonly<Record<string, Parts>>): string {
  const code = new RealCode();
  const result = lower(tree, variables, code);
  const body = [...code.lines, `return ${complexOf(result)};`].map((line) => `  ${line}`);
  return [`Complex ${signature} {`, ...body, "}"].join("\n");
}

import * as complex from "../math/complex.ts";
import { bulb, cardioid, circle } from "./paths.ts";

type Complex = complex.Complex;

const min = (a: Complex, b: Complex): Complex => [Math.min(a[0], b[0]), Math.min(a[1], b[1])];
const max = (a: Complex, b: Complex): Complex => [Math.max(a[0], b[0]), Math.max(a[1], b[1])];
const floor = ([re, im]: Complex): Complex => [Math.floor(re), Math.floor(im)];

const OPERATORS = {
  "+": complex.add,
  "-": complex.subtract,
  "*": complex.multiply,
  "/": complex.divide,
  "^": complex.power,
  negate: ([re, im]: Complex): Complex => [-re, -im],
};

/** Operations that only derivatives use. Each is finite where the plain expression would be 0/0. */
const HELPERS = {
  /** z/|z| */
  unit: (z: Complex): Complex => (complex.modulus(z) === 0 ? [1, 0] : complex.divide(z, [complex.modulus(z), 0])),
  /** z, or 1 if z is 0. */
  orOne: (z: Complex): Complex => (complex.modulus(z) === 0 ? [1, 0] : z),
  /** a/b, or 0 if b is 0. */
  ratio: (a: Complex, b: Complex): Complex => (complex.modulus(b) === 0 ? [0, 0] : complex.divide(a, b)),
  /** Componentwise: x where a < b, and otherwise y. */
  pick: (a: Complex, b: Complex, x: Complex, y: Complex): Complex => [
    a[0] < b[0] ? x[0] : y[0],
    a[1] < b[1] ? x[1] : y[1],
  ],
};

/** The functions that an expression can call. The parser takes each function's arity from its `length`. */
export const FUNCTIONS = {
  exp: complex.exp,
  log: complex.log,
  sqrt: complex.sqrt,
  sin: complex.sin,
  cos: complex.cos,
  tan: complex.tan,
  sinh: complex.sinh,
  cosh: complex.cosh,
  tanh: complex.tanh,
  conj: ([re, im]: Complex): Complex => [re, -im],
  abs: (z: Complex): Complex => [complex.modulus(z), 0],
  re: ([re]: Complex): Complex => [re, 0],
  im: ([, im]: Complex): Complex => [im, 0],
  arg: (z: Complex): Complex => [complex.argument(z), 0],
  min,
  max,
  floor,
  fract: (z: Complex): Complex => complex.subtract(z, floor(z)),
  clamp: (z: Complex, low: Complex, high: Complex): Complex => min(max(z, low), high),
  mix: (a: Complex, b: Complex, amount: Complex): Complex =>
    complex.add(a, complex.multiply(complex.subtract(b, a), amount)),
  if: (condition: Complex, yes: Complex, no: Complex): Complex => (condition[0] >= 0 ? yes : no),
  circle,
  cardioid,
  bulb,
};

export type FunctionName = keyof typeof FUNCTIONS;
export type Operation = FunctionName | keyof typeof OPERATORS | keyof typeof HELPERS;
export type PathName = "circle" | "cardioid" | "bulb";

export const PATH_NAMES: readonly string[] = ["circle", "cardioid", "bulb"] satisfies PathName[];

export const OPERATIONS: Readonly<Record<Operation, (...values: Complex[]) => Complex>> = {
  ...OPERATORS,
  ...HELPERS,
  ...FUNCTIONS,
};

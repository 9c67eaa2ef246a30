// Complex doubles, on principal branches. A pole or an overflow gives infinity or NaN, never an exception.
import type { Vector } from "./geometry.ts";

export type Complex = Vector;

const ONE: Complex = [1, 0];
const MAX_INTEGER_EXPONENT = 1024;

export const add = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
export const subtract = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
export const multiply = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const modulus = (z: Complex): number => Math.hypot(z[0], z[1]);
export const polar = (radius: number, angle: number): Complex => [radius * Math.cos(angle), radius * Math.sin(angle)];

/** The angle of z, in (−π, π]. Adding 0 turns −0 into 0, so that −1 always lies on the upper side of the branch cut. */
export const argument = (z: Complex): number => Math.atan2(z[1] + 0, z[0] + 0);

/** Divides by Smith's method (1962), which does not square the divisor, and is exact for real numbers. */
export function divide([a, b]: Complex, [c, d]: Complex): Complex {
  if (Math.abs(c) >= Math.abs(d)) {
    const ratio = d / c;
    return [(a + b * ratio) / (c + d * ratio), (b - a * ratio) / (c + d * ratio)];
  }
  const ratio = c / d;
  return [(a * ratio + b) / (c * ratio + d), (b * ratio - a) / (c * ratio + d)];
}

export const exp = ([x, y]: Complex): Complex => polar(Math.exp(x), y);
export const log = (z: Complex): Complex => [Math.log(modulus(z)), argument(z)];
export const sin = ([x, y]: Complex): Complex => [Math.sin(x) * Math.cosh(y), Math.cos(x) * Math.sinh(y)];
export const cos = ([x, y]: Complex): Complex => [Math.cos(x) * Math.cosh(y), -Math.sin(x) * Math.sinh(y)];
export const sinh = ([x, y]: Complex): Complex => [Math.sinh(x) * Math.cos(y), Math.cosh(x) * Math.sin(y)];
export const cosh = ([x, y]: Complex): Complex => [Math.cosh(x) * Math.cos(y), Math.sinh(x) * Math.sin(y)];

export function sqrt(z: Complex): Complex {
  const larger = Math.sqrt((modulus(z) + Math.abs(z[0])) / 2);
  const smaller = larger === 0 ? 0 : Math.abs(z[1]) / (2 * larger);
  const sign = z[1] < 0 ? -1 : 1;
  return z[0] >= 0 ? [larger, sign * smaller] : [smaller, sign * larger];
}

/** Uses the addition formula, since sinh/cosh overflows where tanh is merely 1. */
export function tanh([x, y]: Complex): Complex {
  const real = Math.tanh(x);
  const imaginary = Math.tan(y);
  return divide([real, imaginary], [1, real * imaginary]);
}

export function tan([x, y]: Complex): Complex {
  const [re, im] = tanh([-y, x]);
  return [im, -re];
}

/** Whether an exponent is an integer small enough that the power is computed by repeated multiplication. */
export function isSmallInteger([real, imaginary]: Complex): boolean {
  return imaginary === 0 && Number.isInteger(real) && Math.abs(real) <= MAX_INTEGER_EXPONENT;
}

export const isFinitePoint = ([re, im]: Complex): boolean => Number.isFinite(re) && Number.isFinite(im);

/** Raises to a complex power. Integer powers use repeated squaring, so that (−2)³ is exactly −8. */
export function power(base: Complex, exponent: Complex): Complex {
  const [real] = exponent;
  if (!isSmallInteger(exponent)) {
    return modulus(base) === 0 && real > 0 ? [0, 0] : exp(multiply(exponent, log(base)));
  }
  let result = ONE;
  for (let bits = Math.abs(real), square = base; bits > 0; bits >>= 1, square = multiply(square, square)) {
    if (bits & 1) result = multiply(result, square);
  }
  return real < 0 ? divide(ONE, result) : result;
}

// One iteration of z → fold(z)ⁿ + c in fixed-point arithmetic, and its derivative. The fold is the identity for zⁿ + c,
// takes the absolute value of each part for the Burning Ship, and conjugates for the Tricorn.
import type { Family } from "../expression/family.ts";
import { type Complex, power } from "../math/complex.ts";
import { powerOfTwo, toFloatExp } from "../math/fixed.ts";
import { type FloatExpMatrix, floatExpMatrix } from "../math/floatexp-matrix.ts";

/** A complex number whose parts are scaled by 2^bits. The functions here take `bits` as the bigint `shift`. */
export type FixedPoint = readonly [bigint, bigint];

/**
 * A complex number of extended range. Each part has its own exponent, since a fold needs the distance to either axis.
 */
export type FloatExpPoint = readonly [re: number, im: number, reExponent: number, imExponent: number];

export function toFloatExpPoint([x, y]: FixedPoint, bits: number): FloatExpPoint {
  const [re, reExponent] = toFloatExp(x, bits);
  const [im, imExponent] = toFloatExp(y, bits);
  return [re, im, reExponent, imExponent];
}

/** The exponent of the point's larger part. */
export const exponentOf = (point: FloatExpPoint): number => Math.max(point[2], point[3]);

/** The point divided by 2^exponent. */
export function inUnits(point: FloatExpPoint, exponent: number): Complex {
  return [point[0] * powerOfTwo(point[2] - exponent), point[1] * powerOfTwo(point[3] - exponent)];
}

/** log₂ of the point's modulus. */
export function log2Size(point: FloatExpPoint): number {
  const [re, im] = inUnits(point, exponentOf(point));
  return 0.5 * Math.log2(re * re + im * im) + exponentOf(point);
}

export function fixedProduct([a, b]: FixedPoint, [c, d]: FixedPoint, shift: bigint): FixedPoint {
  return [(a * c - b * d) >> shift, (a * d + b * c) >> shift];
}

export function fixedPower(base: FixedPoint, exponent: number, shift: bigint): FixedPoint {
  if (exponent === 1) return base;
  const [x, y] = fixedPower(base, exponent >> 1, shift);
  const square: FixedPoint = [((x + y) * (x - y)) >> shift, (x * y) >> (shift - 1n)];
  return exponent & 1 ? fixedProduct(square, base, shift) : square;
}

/** The signs by which the fold multiplies the real and imaginary parts of a point in the given quadrant. */
export function foldSigns({ folds, conjugates }: Family, isLeft: boolean, isBelow: boolean): readonly [1 | -1, 1 | -1] {
  return [folds && isLeft ? -1 : 1, (folds && isBelow) === conjugates ? 1 : -1];
}

export function fixedFold(family: Family, [x, y]: FixedPoint): FixedPoint {
  const [signX, signY] = foldSigns(family, x < 0n, y < 0n);
  return [signX < 0 ? -x : x, signY < 0 ? -y : y];
}

export function fixedStep(family: Family, z: FixedPoint, c: FixedPoint, shift: bigint): FixedPoint {
  const [x, y] = fixedPower(fixedFold(family, z), family.power, shift);
  return [x + c[0], y + c[1]];
}

/** The Jacobian of one iteration at this point: the linear map that the iteration applies to a small offset. */
export function stepMatrix(family: Family, point: FloatExpPoint): FloatExpMatrix {
  const n = family.power;
  const exponent = exponentOf(point);
  const [signX, signY] = foldSigns(family, point[0] < 0, point[1] < 0);
  const [x, y] = inUnits(point, exponent);
  const folded: Complex = [signX * x, signY * y];
  const [re, im] = n === 2 ? folded : power(folded, [n - 1, 0]);
  return floatExpMatrix(n * re * signX, -n * im * signY, n * im * signX, n * re * signY, exponent * (n - 1));
}

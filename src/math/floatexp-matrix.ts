import { powerOfTwo, ZERO_EXPONENT } from "./fixed.ts";

/**
 * A 2×2 matrix of extended range: the map (x, y) → 2^exponent · (a·x + b·y, c·x + d·y). The largest entry is 0, or from
 * 1 to 2 in magnitude.
 */
export interface FloatExpMatrix {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly exponent: number;
}

/** Builds a normalised matrix. A matrix that underflows becomes zero. */
export function floatExpMatrix(a: number, b: number, c: number, d: number, exponent: number): FloatExpMatrix {
  const shift = Math.floor(Math.log2(Math.max(Math.abs(a), Math.abs(b), Math.abs(c), Math.abs(d))));
  if (shift < -1000 || exponent + shift <= ZERO_EXPONENT) return { a: 0, b: 0, c: 0, d: 0, exponent: ZERO_EXPONENT };
  const scale = powerOfTwo(-shift);
  return { a: a * scale, b: b * scale, c: c * scale, d: d * scale, exponent: exponent + shift };
}

export const IDENTITY = floatExpMatrix(1, 0, 0, 1, 0);
export const ZERO_MATRIX = floatExpMatrix(0, 0, 0, 0, 0);

/** The matrix product that applies `first` and then `second`. */
export function compose(second: FloatExpMatrix, first: FloatExpMatrix): FloatExpMatrix {
  const { a, b, c, d } = second;
  const exponent = second.exponent + first.exponent;
  return floatExpMatrix(
    a * first.a + b * first.c,
    a * first.b + b * first.d,
    c * first.a + d * first.c,
    c * first.b + d * first.d,
    exponent,
  );
}

export function sum(p: FloatExpMatrix, q: FloatExpMatrix): FloatExpMatrix {
  const exponent = Math.max(p.exponent, q.exponent);
  const u = powerOfTwo(p.exponent - exponent);
  const v = powerOfTwo(q.exponent - exponent);
  return floatExpMatrix(p.a * u + q.a * v, p.b * u + q.b * v, p.c * u + q.c * v, p.d * u + q.d * v, exponent);
}

export function inverse({ a, b, c, d, exponent }: FloatExpMatrix): FloatExpMatrix {
  const determinant = a * d - b * c;
  return floatExpMatrix(d / determinant, -b / determinant, -c / determinant, a / determinant, -exponent);
}

/** log₂ of the largest (1) or the smallest (−1) singular value: the factor by which the matrix scales lengths. */
export function log2Stretch({ a, b, c, d, exponent }: FloatExpMatrix, which: 1 | -1 = 1): number {
  const conformal = (a + d) * (a + d) + (c - b) * (c - b);
  const anticonformal = (a - d) * (a - d) + (c + b) * (c + b);
  return Math.log2(Math.abs(Math.sqrt(conformal) + which * Math.sqrt(anticonformal)) / 2) + exponent;
}

/** log₂(2^x + 2^y) */
export function log2Sum(x: number, y: number): number {
  const larger = Math.max(x, y);
  return Number.isFinite(larger) ? larger + Math.log2(1 + Math.exp(Math.LN2 * (Math.min(x, y) - larger))) : larger;
}

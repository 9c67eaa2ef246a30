// Fixed-point numbers of any precision: a bigint that stands for itself times 2^−bits.
import Big from "big.js";
import { type Exact, parseExact } from "./exact.ts";

export function toFixed(value: Exact, bits: number): bigint {
  const { s: sign, c: digits, e: exponent } = new Big(value);
  const whole = (BigInt(sign) * BigInt(digits.join(""))) << BigInt(bits);
  const tens = exponent + 1 - digits.length;
  return tens >= 0 ? whole * 10n ** BigInt(tens) : whole / 10n ** BigInt(-tens);
}

/** Rounded to so many decimal places. */
export function fromFixed(value: bigint, bits: number, places: number): Exact {
  const rounded = (((value * 10n ** BigInt(places)) >> BigInt(bits - 1)) + 1n) >> 1n;
  return parseExact(`${rounded}e${-places}`) ?? 0;
}

/** mantissa · 2^exponent, for sizes that no double holds. */
export type Wide = readonly [mantissa: number, exponent: number];

/** The exponent of a wide 0: below any other, and still exact in a float. */
export const ZERO_EXPONENT = -(2 ** 24);
/** Bits that a double can take at once, with room for the whole part. */
const WINDOW = 800;

/** With a mantissa from 1 to 2 in size, or 0. */
export function toWide(value: bigint, bits: number): Wide {
  if (value === 0n) return [0, ZERO_EXPONENT];
  let shift = Math.max(bits - WINDOW, 0);
  let top = Number(value >> BigInt(shift));
  while (!Number.isFinite(top) || (shift > 0 && Math.abs(top) < 2 ** 53)) {
    shift = Number.isFinite(top) ? Math.max(shift - WINDOW, 0) : shift + WINDOW;
    top = Number(value >> BigInt(shift));
  }
  const exponent = Math.floor(Math.log2(Math.abs(top)));
  return [top * powerOfTwo(-exponent), exponent + shift - bits];
}

/** From 2^−1023 on. */
export const POWERS_OF_TWO = Float64Array.from({ length: 2047 }, (_, index) => 2 ** (index - 1023));

/** For a whole exponent. Much faster than `**`. */
export function powerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[exponent + 1023] ?? (exponent < 0 ? 0 : Infinity);
}

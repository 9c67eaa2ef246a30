// Fixed-point numbers of any precision: a bigint n with `bits` fractional bits stands for n · 2^−bits.
import Big from "big.js";
import { type Exact, parseExact } from "./exact.ts";

export function toFixed(value: Exact, bits: number): bigint {
  const { s: sign, c: digits, e: exponent } = new Big(value);
  const mantissa = (BigInt(sign) * BigInt(digits.join(""))) << BigInt(bits);
  const powerOfTen = exponent + 1 - digits.length;
  return powerOfTen >= 0 ? mantissa * 10n ** BigInt(powerOfTen) : mantissa / 10n ** BigInt(-powerOfTen);
}

/** Converts a fixed-point number to a decimal, rounded to `places` decimal places. */
export function fromFixed(value: bigint, bits: number, places: number): Exact {
  const rounded = (((value * 10n ** BigInt(places)) >> BigInt(bits - 1)) + 1n) >> 1n;
  return parseExact(`${rounded}e${-places}`) ?? 0;
}

/** An extended-range float, mantissa · 2^exponent, for magnitudes outside the range of doubles. */
export type FloatExp = readonly [mantissa: number, exponent: number];

/** The exponent given to an extended-range 0. It is below any other exponent, and still exact in a 32-bit float. */
export const ZERO_EXPONENT = -(2 ** 24);
/** Fractional bits that are converted to a double at once. This leaves room for the integer part below 2^1024. */
const WINDOW_BITS = 800;

/** Converts a fixed-point number to an extended-range float whose mantissa is 0, or from 1 to 2 in magnitude. */
export function toFloatExp(value: bigint, bits: number): FloatExp {
  if (value === 0n) return [0, ZERO_EXPONENT];
  let shift = Math.max(bits - WINDOW_BITS, 0);
  let top = Number(value >> BigInt(shift));
  while (!Number.isFinite(top) || (shift > 0 && Math.abs(top) < 2 ** 53)) {
    shift = Number.isFinite(top) ? Math.max(shift - WINDOW_BITS, 0) : shift + WINDOW_BITS;
    top = Number(value >> BigInt(shift));
  }
  const exponent = Math.floor(Math.log2(Math.abs(top)));
  return [top * powerOfTwo(-exponent), exponent + shift - bits];
}

/** Entry i is 2^(i − 1023). */
export const POWERS_OF_TWO = Float64Array.from({ length: 2047 }, (_, index) => 2 ** (index - 1023));

/** 2^exponent for an integer exponent, by table look-up, which is much faster than `**`. */
export function powerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[exponent + 1023] ?? (exponent < 0 ? 0 : Infinity);
}

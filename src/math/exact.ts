// Arbitrary-precision decimals, for coordinates and zooms that a double cannot hold.
import Big from "big.js";
import type { Vector } from "./geometry.ts";

/**
 * A decimal with all of its digits: a number if a double prints as those digits, and otherwise a string. Both forms are
 * plain JSON.
 */
export type Exact = number | string;
export type ExactPoint = readonly [Exact, Exact];

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,9})?$/i;

/** Parses a decimal as people type it. Returns undefined if the text is not a decimal. */
export function parseExact(text: string): Exact | undefined {
  const plain = text.trim().replaceAll("\u2212", "-");
  return DECIMAL.test(plain) ? fromBig(new Big(plain.replace(/^\+/, ""))) : undefined;
}

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,9})?`;
/** One term of a sum: its signs, and then a number, the imaginary unit, or both in either order. */
const TERM = new RegExp(
  String.raw`([+-]?)\s*([+-]?)\s*(?:([ij])(?:\s*[*·]?\s*(${UNSIGNED}))?|(${UNSIGNED})(?:\s*[*·]?\s*([ij]))?)\s*`,
  "giy",
);

/**
 * Parses a complex number as people and programs write it, with all of its digits: `-0.8+0.156i`, `1 - i`, `0.25`,
 * `(1+2j)`. Returns undefined for other text.
 */
export function parseComplex(text: string): ExactPoint | undefined {
  const plain = text
    .replace(/[\u2013\u2212]/g, "-")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^\( ?(.*)\)$/, "$1");
  const parts: (Exact | undefined)[] = [];
  let length = 0;
  for (const [term, sign, secondSign, unitBefore, factor, number, unitAfter] of plain.matchAll(TERM)) {
    const axis = unitBefore || unitAfter ? 1 : 0;
    if (parts[axis] !== undefined || (length > 0 && !sign)) return undefined;
    const isNegative = (sign === "-") !== (secondSign === "-");
    parts[axis] = parseExact(`${isNegative ? "-" : ""}${number ?? factor ?? 1}`);
    length += term.length;
  }
  return length > 0 && length === plain.length ? [parts[0] ?? 0, parts[1] ?? 0] : undefined;
}

function fromBig(value: Big): Exact {
  const rounded = Number(value.toExponential());
  return Number.isFinite(rounded) && value.eq(rounded) ? rounded + 0 : value.toString().replace("e+", "e");
}

/** Rounds a point to doubles. */
export function toVector([re, im]: ExactPoint): Vector {
  return [Number(re), Number(im)];
}

export function add(a: Exact, b: Exact): Exact {
  return b === 0 ? a : fromBig(new Big(a).plus(b));
}

export function subtract(a: Exact, b: Exact): Exact {
  return fromBig(new Big(a).minus(b));
}

export function scaled(value: Exact, factor: number): Exact {
  return fromBig(new Big(value).times(factor));
}

/** value = mantissa · 10^exponent, with the mantissa rounded to a double. */
function toScientific(value: Exact): { mantissa: number; exponent: number } {
  const { s: sign, c: digits, e: exponent } = new Big(value);
  return { mantissa: sign * Number(`${digits[0]}.${digits.slice(1, 18).join("")}`), exponent };
}

/** log₁₀|value|, far past the range of doubles; −∞ for 0. */
export function log10(value: Exact): number {
  if (typeof value === "number") return Math.log10(Math.abs(value));
  const { mantissa, exponent } = toScientific(value);
  return Math.log10(Math.abs(mantissa)) + exponent;
}

/** value · 10^power to 15 digits, far past the range of doubles. */
export function timesPowerOfTen(value: Exact, power: number): Exact {
  const { mantissa, exponent } = toScientific(value);
  if (mantissa === 0 || power === -Infinity) return 0;
  const wholePower = Math.floor(power);
  const [digits, carry] = (mantissa * 10 ** (power - wholePower)).toExponential(14).split("e");
  return fromBig(new Big(`${digits}e${exponent + wholePower + Number(carry)}`));
}

/** Rounds to the nearest multiple of 10^power. */
export function roundedTo(value: Exact, power: number): Exact {
  return fromBig(new Big(value).round(-power));
}

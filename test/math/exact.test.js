import fc from "fast-check";
import { expect, test } from "vitest";
import { add, log10, parseExact, subtract, timesPowerOfTen } from "../../src/math/exact.ts";

test.each([
  ["0.10", 0.1],
  [" +2.5E3 ", 2500],
  ["\u22120.5", -0.5],
  ["-0", 0],
  ["0.12345678901234567890123", "0.12345678901234567890123"],
  ["2.5e1000", "2.5e1000"],
  ["1e-400", "1e-400"],
  ["1,5", undefined],
  ["0x10", undefined],
  ["", undefined],
  ["Infinity", undefined],
])("%j reads as %j", (text, value) => expect(parseExact(text)).toBe(value));

test("sums agree with integer arithmetic to the last of 80 digits", () => {
  const whole = fc.bigInt({ min: -(10n ** 80n), max: 10n ** 80n });
  const decimal = (digits) => parseExact(`${digits}e-80`);
  fc.assert(
    fc.property(whole, whole, (a, b) => {
      expect(add(decimal(a), decimal(b))).toBe(decimal(a + b));
      expect(subtract(decimal(a), decimal(b))).toBe(decimal(a - b));
    }),
  );
});

test("logarithms and powers work past the range of doubles", () => {
  expect(log10("2.5e1000")).toBeCloseTo(1000.39794, 5);
  expect(timesPowerOfTen(-2.5, -5000)).toBe("-2.5e-5000");
  expect(timesPowerOfTen("4e900", -900)).toBe(4);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { parseComplex } from "../../src/math/exact.ts";

test.each([
  ["-0.8+0.156i", [-0.8, 0.156]],
  [" −0.8 − 0.156\u00a0i ", [-0.8, -0.156]],
  ["(1e-3-2E+2j)", [0.001, -200]],
  [".5*I + 2", [2, 0.5]],
  ["1 + i0.5", [1, 0.5]],
  ["1 + -2i", [1, -2]],
  ["1-i", [1, -1]],
  ["i", [0, 1]],
  ["0.25", [0.25, 0]],
])("%j is the point %j", (text, point) => expect(parseComplex(text)).toEqual(point));

test.each(["", "+", "1+", "1+2", "i+i", "1 2i", "2i3", "1+2i+3", "0,5i", "1+2k", "(1+2i", "inf"])(
  "%j is not a complex number",
  (text) => expect(parseComplex(text)).toBeUndefined(),
);

test("both parts keep every digit", () => {
  const decimal = fc.stringMatching(/^-?[1-9]\.[0-9]{30,60}[1-9]$/);
  fc.assert(
    fc.property(decimal, decimal, (re, im) => {
      expect(parseComplex(`${re}${im.startsWith("-") ? "" : "+"}${im}i`).map(String)).toEqual([re, im]);
    }),
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExpression } from "../../src/expression/parse.ts";
import { ExpressionError } from "../../src/expression/tokens.ts";
import { evaluate } from "../../src/expression/tree.ts";

const parse = (text) => parseExpression(text, ["z", "c"]);
const compute = (text, z = [1, 2]) => evaluate(parse(text), { z, c: [0.5, -1] });
const near = (value, digits = 9) => value.map((part) => expect.closeTo(part, digits));

test.each(["z**2+c", "z² + c", "Z^2+C", " ( z ) ^ 2\t+ c "])("%j is z^2 + c", (text) =>
  expect(parse(text)).toEqual(parse("z^2 + c")),
);

test.each([
  ["2z", "2*z"],
  ["2z^2", "2*(z^2)"],
  ["z·c − 1", "z*c - 1"],
  ["ln(z)", "log(z)"],
  ["2π z", "2*pi*z"],
  ["z(z+1)(z-1)", "z*(z+1)*(z-1)"],
  ["2exp(z)", "2*exp(z)"],
  ["2im(z)", "2*im(z)"],
  ["-z^2", "-(z^2)"],
  ["z^-c^2", "z^(-(c^2))"],
  ["z-c-1", "(z-c)-1"],
  ["1/2z", "(1/2)*z"],
])("%j is %j", (typed, plain) => expect(parse(typed)).toEqual(parse(plain)));

// At z = 1 + 2i. The values are from Python's cmath.
test.each([
  ["exp(z)", [-1.1312043838, 2.471726672]],
  ["log(z)", [0.8047189562, 1.1071487178]],
  ["sqrt(z)", [1.2720196495, 0.7861513778]],
  ["sin(z)", [3.1657785132, 1.9596010414]],
  ["cos(z)", [2.032723007, -3.0518977992]],
  ["tan(z)", [0.0338128261, 1.0147936161]],
  ["sinh(z)", [-0.489056259, 1.4031192506]],
  ["cosh(z)", [-0.6421481247, 1.0686074214]],
  ["tanh(z)", [1.1667362572, -0.2434582012]],
  ["sqrt(-z)", [0.7861513778, -1.2720196495]],
  ["arg(c)", [-1.1071487178, 0.0]],
  ["z^c", [4.3825650599, -1.1243974774]],
  ["z^5", [41.0, -38.0]],
  ["c/z", [-0.3, -0.4]],
  ["z⁻¹", [0.2, -0.4]],
  ["0.3i * 1e1", [0, 3]],
  ["sqrt(-4)", [0, 2]],
  ["log(-1)", [0, Math.PI]],
  ["0^2.5", [0, 0]],
  ["tanh(900)", [1, 0]],
  ["conj(z) + abs(3+4i) + re(c) + im(c)", [5.5, -2]],
  ["clamp(7, 0, 2) + min(1, 5) + max(1, 5) + floor(-0.5) + fract(-0.25) + mix(0, z, 0.5)", [8.25, 1]],
  ["circle(1, 2, 1.25)", [1, 2]],
  ["cardioid(0.5, 0.1)", [-0.85, 0]],
  ["bulb(0.25, 0.05)", [-1, 0.3]],
])("%s is %j", (text, value) => expect(compute(text)).toEqual(near(value)));

test("the cardioid path keeps its distance from the edge, on the side asked for, and closes", () => {
  const edge = Array.from({ length: 20_000 }, (_, k) => compute("exp(z)/2 - exp(2z)/4", [0, (k * Math.PI) / 10_000]));
  for (const turns of [0.15, 1 / 3, 0.6, 0.85]) {
    for (const distance of [0.02, -0.02]) {
      const point = compute(`cardioid(${turns}, ${distance})`);
      expect(Math.min(...edge.map(([x, y]) => Math.hypot(x - point[0], y - point[1])))).toBeCloseTo(0.02, 5);
      // The fixed point repels outside the cardioid.
      expect(compute("abs(1 - sqrt(1 - 4z))", point)[0] > 1).toBe(distance > 0);
    }
  }
  expect(compute("cardioid(0.999999, 0.1)")).toEqual(near(compute("cardioid(0.000001, 0.1)"), 4));
});

test.each([
  ["z + sni(z)", 4, 'Did you mean "sin"?'],
  ["constructor", 0, "The variables are: z, c."],
  ["(z + 1", 6, 'Expected ")", but the expression ends.'],
  ["z + * c", 4, 'but found "*"'],
  ["z 2", 2, "Expected an operator"],
  ["sin z", 4, 'Expected "(" after sin'],
  ["mix(z, c)", 0, "mix takes 3 arguments, not 2."],
  ["|z|", 0, "abs(x)"],
  ["z; 1", 1, 'Expected an operator, but found ";".'],
  ["z@ 1", 1, '"@" has no meaning here.'],
  ["1e999", 0, "too large"],
  ["", 0, "the expression ends"],
  [`${"(".repeat(65)}z${")".repeat(65)}`, 65, "more than 64 levels"],
  [`${"-".repeat(4000)}z`, 65, "more than 64 levels"],
  [`z${"+z".repeat(2048)}`, 0, "at most 4096 characters"],
])("%.30s is refused at %d", (text, offset, message) => {
  expect(() => parse(text)).toThrow(expect.objectContaining({ offset, message: expect.stringContaining(message) }));
});

test("the longest and the deepest expressions that are allowed work", () => {
  expect(compute(`z${"+z".repeat(2047)}`)).toEqual([2048, 4096]);
  expect(compute(`${"(".repeat(64)}z${")".repeat(64)}`)).toEqual([1, 2]);
});

test("any text gives a tree that can be evaluated, or an ExpressionError that points into it", () => {
  const piece = fc.constantFrom(..."z c 2 0.5i e ² ⁻ + - * / ^ ** ( ) , sin mix log . π −".split(" "), " ");
  fc.assert(
    fc.property(
      fc.oneof(
        fc.string({ unit: "binary" }),
        fc.array(piece).map((pieces) => pieces.join("")),
      ),
      (text) => {
        let tree;
        try {
          tree = parse(text);
        } catch (error) {
          expect(error).toBeInstanceOf(ExpressionError);
          expect(error.offset).toBeLessThanOrEqual(text.length);
          return;
        }
        expect(evaluate(tree, { z: [1, 2], c: [0, 0] })).toHaveLength(2);
      },
    ),
    { numRuns: 3000 },
  );
});

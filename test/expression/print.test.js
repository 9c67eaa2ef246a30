import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExpression } from "../../src/expression/parse.ts";
import { printExpression } from "../../src/expression/print.ts";
import { call, constant, evaluate, variable } from "../../src/expression/tree.ts";

const part = fc.constantFrom(0, 1, -1, 2, -0.5, 1e-7, Math.PI);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constant(variable("z")),
    fc.tuple(part, part).map((parts) => constant(...parts)),
    fc.tuple(fc.constantFrom("+", "-", "*", "/", "max"), tie("tree"), tie("tree")).map((parts) => call(...parts)),
    fc.tuple(tie("tree"), fc.integer({ min: -2, max: 3 })).map(([base, power]) => call("^", base, constant(power))),
    tie("tree").map((operand) => call("negate", operand)),
  ),
}));

test("a printed tree parses to an expression of the same value", () => {
  const at = { z: [0.3, -1.7] };
  fc.assert(
    fc.property(tree, (original) => {
      const expected = evaluate(original, at);
      fc.pre(Math.hypot(...expected) < 1e6);
      const parsed = parseExpression(printExpression(original), ["z"]);
      expect(evaluate(parsed, at)).toEqual(expected.map((value) => expect.closeTo(value, 6)));
    }),
  );
});

test.each(["z^2 - (z - 1)", "(z^2)^3", "z^(2*z)", "(-z)^2", "-z^2", "1/(2*z)", "z*-z", "1e19*pi"])(
  "%s prints as it is",
  (text) => {
    expect(printExpression(parseExpression(text, ["z"]))).toBe(text);
  },
);

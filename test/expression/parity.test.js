import fc from "fast-check";
import { expect, test } from "vitest";
import { formulaOf } from "../../src/expression/formula.ts";
import { parityOf } from "../../src/expression/parity.ts";
import { evaluate } from "../../src/expression/tree.ts";
import { anyFormula, anyVariables, isWellConditioned, relativeError } from "../support/formulas.js";

test.each([
  ["z^2 + c", "even"],
  ["z*sin(z) + c", "even"],
  ["(abs(re(z)) + i*abs(im(z)))^2 + c", "even"],
  ["c*sin(z)", "odd"],
  ["z^3 + c", undefined],
  ["cos(z)/z + c", undefined],
  ["z^2.5 + c", undefined],
])("%s is %s in z", (source, parity) => {
  expect(parityOf(formulaOf(source).tree)).toBe(parity);
});

test("a formula that is classed as even or odd has that symmetry at any point", () => {
  const property = fc.property(anyFormula, anyVariables, (source, variables) => {
    const { tree } = formulaOf(source);
    const parity = parityOf(tree);
    fc.pre(parity !== undefined && source.includes("z") && isWellConditioned(tree, variables, 1e-12, 1e-9));
    const sign = parity === "even" ? 1 : -1;
    const expected = evaluate(tree, variables).map((part) => sign * part);
    expect(relativeError(evaluate(tree, { ...variables, z: variables.z.map((part) => -part) }), expected)).toBeLessThan(
      1e-8,
    );
  });
  fc.assert(property, { numRuns: 300 });
});

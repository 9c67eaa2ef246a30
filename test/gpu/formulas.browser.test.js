import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { derivative } from "../../src/expression/derivative.ts";
import { formulaOf } from "../../src/expression/formula.ts";
import { evaluate } from "../../src/expression/tree.ts";
import { PRESETS } from "../../src/scene/presets.ts";
import { fractionDiffering } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { anyFormula, anyVariables, formulaProbe, isWellConditioned, relativeError } from "../support/formulas.js";

const SIZE = { width: 81, height: 45 };

describe.each(["auto", "swiftshader"])("on %s", (engine) => {
  const lab = openLab(engine);

  test("any formula and its derivative give in GLSL what they give in JavaScript", async () => {
    const property = fc.asyncProperty(anyFormula, anyVariables, async (source, variables) => {
      const trees = [formulaOf(source).tree, derivative(formulaOf(source).tree)];
      fc.pre(trees.every((tree) => isWellConditioned(tree, variables, 1e-6, 3e-5)));
      const results = await lab("probe", formulaProbe(source, variables));
      for (const [index, tree] of trees.entries())
        expect(relativeError(results.slice(2 * index), evaluate(tree, variables))).toBeLessThan(3e-4);
    });
    await fc.assert(property, { numRuns: 150 });
  });

  test.each([
    "1/(z - z) + c",
    "exp(exp(exp(z))) + c",
    "log(z)/z + c",
    "z^900 + c",
    "1e300 z + c",
    "tan(z)^z",
    "z + 0/0",
  ])("%s gives only numbers, and only colours of its palette", async (formula) => {
    for (const mode of ["julia", "mandelbrot"]) {
      const scene = { formula, mode, zoom: 0.5, iterations: 30, palette: ["#f00"], interior: "#f00", shine: 0 };
      const smooth = await lab("measure", scene, SIZE, "smooth");
      const isCount = (value) => value === -1 || (Number.isFinite(value) && value >= 0 && value <= 31);
      expect(smooth.filter((value) => !isCount(value))).toEqual([]);
      const bytes = await lab("draw", { ...scene, light: 1, stripes: 0.5, outline: 1, outlineColor: "#f00" }, SIZE);
      const isNotRed = (value, index) => (index % 4 === 0 ? value < 30 : index % 4 < 3 && value > 0);
      expect(bytes.filter(isNotRed)).toEqual([]);
    }
  });
});

describe("on the fastest back end", () => {
  const lab = openLab("auto");
  const cpu = openLab("cpu");

  test.each(Object.entries(PRESETS))(
    "the preset %s has detail, and its first counts are the CPU's",
    async (_, preset) => {
      expect(new Set(await lab("measure", preset, SIZE, "count")).size).toBeGreaterThan(25);
      const brief = { ...preset, iterations: 12 };
      expect(
        fractionDiffering(await lab("measure", brief, SIZE, "count"), cpu("measure", brief, SIZE, "count"), 0),
      ).toBeLessThan(0.02);
    },
  );

  test("a formula with a pole at 0 starts from c", async () => {
    const scene = { mode: "mandelbrot", formula: "1/z + c", center: [0.5, 0], bailout: 2, iterations: 5 };
    expect(await lab("measure", scene, { width: 1, height: 1 }, "count")).toEqual([1]);
  });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { ShaderRunner } from "../../src/cpu/shader-runner.ts";
import { degreeOf } from "../../src/expression/degree.ts";
import { derivative } from "../../src/expression/derivative.ts";
import { formulaOf } from "../../src/expression/formula.ts";
import { evaluate } from "../../src/expression/tree.ts";
import { PRESETS } from "../../src/scene/presets.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";
import { parseAssignment } from "../../src/timeline/format/parse-value.ts";
import { anyFormula, anyVariables, formulaProbe, isWellConditioned, relativeError } from "../support/formulas.js";
import { keys, timelineOf } from "../support/timelines.js";

test("the derivative of any formula matches finite differences", () => {
  const property = fc.property(anyFormula, anyVariables, (source, variables) => {
    const { tree } = formulaOf(source);
    const moved = (name, by) => variables[name].map((part, axis) => part + by * variables[`d${name}`][axis]);
    const at = (by) => evaluate(tree, { ...variables, z: moved("z", by), c: moved("c", by) });
    const slope = (from, to) => at(to).map((part, axis) => (part - at(from)[axis]) / (to - from));
    // Skip points at a fold or a branch cut, where the one-sided derivatives differ.
    fc.pre(isWellConditioned(tree, variables, 1e-15, 1e-13) && relativeError(slope(-1e-6, 0), slope(0, 1e-6)) < 1e-3);
    fc.pre(Math.hypot(...at(0)) < 1e4);
    expect(relativeError(evaluate(derivative(tree), variables), slope(-1e-6, 1e-6))).toBeLessThan(1e-4);
  });
  fc.assert(property, { numRuns: 1500 });
});

test("the CPU engine's code for any formula agrees with the tree", () => {
  const property = fc.property(anyFormula, anyVariables, (source, variables) => {
    const trees = [formulaOf(source).tree, derivative(formulaOf(source).tree)];
    fc.pre(trees.every((tree) => isWellConditioned(tree, variables, 1e-15, 1e-11)));
    const { shader, uniforms } = formulaProbe(source, variables);
    const [{ texels }] = new ShaderRunner(SHADER_FILES).draw(
      shader,
      { width: 1, height: 1, firstRow: 0, rows: 1 },
      uniforms,
    );
    for (const [index, tree] of trees.entries())
      expect(relativeError(texels.slice(2 * index), evaluate(tree, variables))).toBeLessThan(1e-9);
  });
  fc.assert(property);
});

test.each([
  ["z^2 + c", 2, 2],
  ["z*z*z - z + c", 3, 3],
  ["(z^2 + c)^2 + a*z", 4, 4],
  ["z^3 + c/z^3", 3, 3],
  ["sqrt(z^5) + c", 2.5, 2.5],
  ["(abs(re(z)) + i*abs(im(z)))^2 + c", 2, 2],
  ["3z^2 + c", 2, undefined],
  ["c*z*(1 - z)", 2, undefined],
  ["z^p + c", 3.5, undefined],
  ["mix(z^2, z^5, q) + c", 2, undefined],
  ["z + c", 1, undefined],
  ["exp(z) + c", undefined, undefined],
  ["z^z", undefined, undefined],
])("%s has degree %s, and plain degree %s", (source, degree, plain) => {
  const formula = formulaOf(source);
  expect([degreeOf(formula.tree, { p: [3.5, 0], q: [0, 0], a: [1, 0] }), formula.plainDegree]).toEqual([degree, plain]);
});

test.each([
  ["Z² + C", { power: 2, folds: false, conjugates: false }],
  ["c + z*z*z**2", { power: 4, folds: false, conjugates: false }],
  ["conj(z^3) + c", { power: 3, folds: false, conjugates: true }],
  ["(re(z) - i im(z))^2 + c", { power: 2, folds: false, conjugates: true }],
  ["(abs(im(z))*i + abs(re(z)))^2 + c", { power: 2, folds: true, conjugates: false }],
  ["z*conj(z) + c", undefined],
  ["z^2 + c + 1e-30", undefined],
  ["z^2 - c", undefined],
  ["z^p + c", undefined],
  ["z + c", undefined],
])("%s is of the family %j", (source, family) => {
  expect(formulaOf(source).family).toEqual(family);
});

test("whole powers are multiplied out, and no text of the user's reaches the shader", () => {
  const { glsl } = formulaOf("Z**5 + LN(2)·C");
  expect(glsl).not.toMatch(/complex|Z|LN|·/);
  expect(glsl).toContain("6.931471805599453e-1");
});

test("the longest formula that is allowed compiles", () => {
  const source = `${"z+".repeat(2047)}c`;
  const variables = { z: [1, 2], c: [3, 4], dz: [1, 0], dc: [0, 0], p: [0, 0], a: [0, 0] };
  const { shader, uniforms } = formulaProbe(source, variables);
  const [{ texels }] = new ShaderRunner(SHADER_FILES).draw(
    shader,
    { width: 1, height: 1, firstRow: 0, rows: 1 },
    uniforms,
  );
  expect([...texels]).toEqual([2050, 4098, 2047, 0]);
});

test("an error in a formula gives its column, in a scene, a key and an assignment", () => {
  expect(() => timelineOf({ scene: { formula: "z^2 + cso(z)" } })).toThrow(/^show.json:1:54: .*Did you mean "cos"\?$/);
  expect(() => timelineOf({ tracks: { formula: keys([0, "z + t"]) } })).toThrow(
    /^show.json:1:69: "t" is not a variable/,
  );
  expect(() => parseAssignment("formula=z^2 +* c")).toThrow(/^Column 6: Expected a number/);
  expect(() => parseAssignment("formula=z = z^2 + c")).toThrow("Write only what stands on its right.");
  expect(() => parseAssignment("formula=pow(z, 3)")).toThrow("write x^y");
  expect(() => parseAssignment("formula=circle(0, 1, z)")).toThrow(/"circle" is not a variable or a function/);
  expect(parseAssignment("formula=mix(z^2, z^3, q) + c")).toEqual({ formula: "mix(z^2, z^3, q) + c" });
});

test("a preset gives its formula and its view, and parameters beside the preset override them", () => {
  const { scene } = timelineOf({ scene: { zoom: 3, preset: "Burning-Ship" } });
  expect(scene).toMatchObject({ ...PRESETS["burning-ship"], zoom: 3 });
  expect(scene).not.toHaveProperty("preset");
  expect(parseAssignment("formula=Burning Ship")).toEqual({ formula: PRESETS["burning-ship"].formula });
  expect(parseAssignment("formula=tricorn")).toEqual({ formula: "conj(z)^2 + c" });
  expect(() => parseAssignment("preset=tricorne")).toThrow('Did you mean "tricorn"?');
});

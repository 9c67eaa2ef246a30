import fc from "fast-check";
import { formulaOf } from "../../src/expression/formula.ts";
import { OPERATIONS } from "../../src/expression/functions.ts";
import { reduceTree } from "../../src/expression/tree.ts";

const UNARY = "exp log sqrt sin cos tan sinh cosh tanh conj abs re im arg floor fract -".split(" ");

/** A fast-check arbitrary for the text of a formula, which may use any operation. */
export const anyFormula = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    tie("leaf"),
    tie("unary"),
    tie("binary"),
    tie("binary"),
    tie("power"),
    tie("many"),
  ),
  leaf: fc.constantFrom("z", "z", "z", "c", "c", "p", "a", "0.7", "2", "0.3i"),
  unary: fc.tuple(fc.constantFrom(...UNARY), tie("any")).map(([name, x]) => `${name}(${x})`),
  binary: fc.tuple(tie("any"), fc.constantFrom(..."+-*/^"), tie("any")).map(([x, sign, y]) => `(${x})${sign}(${y})`),
  power: fc.tuple(tie("any"), fc.integer({ min: -3, max: 7 })).map(([x, power]) => `(${x})^${power}`),
  many: fc
    .tuple(fc.constantFrom("min", "max", "clamp", "mix", "if"), tie("any"), tie("any"), tie("leaf"))
    .map(([name, ...operands]) => `${name}(${operands.slice(0, name.startsWith("m") && name !== "mix" ? 2 : 3)})`),
})).any;

/** A real or imaginary part. The offset keeps values off the axes, where functions have branch cuts and kinks. */
const anyPart = fc.integer({ min: -1500, max: 1500 }).map((thousandths) => Math.fround(thousandths / 1000 + 0.000371));
const anyComplex = fc.tuple(anyPart, anyPart);
export const anyVariables = fc.record({
  z: anyComplex,
  c: anyComplex,
  dz: anyComplex,
  dc: anyComplex,
  a: anyComplex,
  p: anyPart.map((re) => [re, 0]),
});

/** The distance from complex `a` to `b`, relative to `b` where `b` is larger than 1. */
export const relativeError = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) / Math.max(Math.hypot(...b), 1);

/** Whether a relative error of `noise` in every operation moves the result by less than `limit`, and no value leaves a float's range. */
export function isWellConditioned(tree, variables, noise, limit) {
  // Seed 0 adds no noise.
  const run = (seed) => {
    let step = seed;
    const perturb = (part) => part * (1 + noise * Math.sin(seed * ++step * 12.9898) * Math.sign(seed));
    return reduceTree(tree, (node, operands) => {
      if (node.type !== "call") return node.value ?? variables[node.name];
      const value = OPERATIONS[node.operation](...operands).map(perturb);
      const size = Math.hypot(...value);
      return size < 1e15 && (size === 0 || size > 1e-15) ? value : [Number.NaN, Number.NaN];
    });
  };
  return [1, 2, 3, 4, 5, 6].every((seed) => relativeError(run(seed), run(0)) < limit);
}

/** The argument of the lab's `probe` for a shader that writes a formula's value and its derivative. */
export function formulaProbe(source, { z, c, dz, dc, p, a }) {
  const main = `uniform vec4 at; uniform vec4 by; out vec4 results;
    void main() {
      Complex value = formula(stepOf(splat(at.xy), splat(at.zw)));
      Complex slope = tangent(stepOf(splat(at.xy), splat(at.zw)), stepOf(splat(by.xy), splat(by.zw)));
      results = vec4(value.re, value.im, slope.re, slope.im);
    }`;
  const formula = `${formulaOf(source).glsl}\n${main}`;
  return {
    shader: { files: ["formula/functions.glsl", "formula/step.glsl", "(formula)"], defines: { LANES: 1 }, formula },
    uniforms: { at: [...z, ...c], by: [...dz, ...dc], freeP: p[0], freeA: a, notFinite: 1e300 * 1e300 },
  };
}

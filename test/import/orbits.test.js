// An imported scene follows the other program's orbits. Each expected orbit is a plain loop, written from that program's
// definition of the fractal.
import { describe, expect, test } from "vitest";
import { formulaOf } from "../../src/expression/formula.ts";
import { evaluate } from "../../src/expression/tree.ts";
import { add, divide, modulus, multiply, subtract } from "../../src/math/complex.ts";
import { pointAt } from "../../src/values/camera.ts";
import { openLab } from "../support/engines.js";
import { imported } from "./samples.js";

const lab = openLab("cpu");
const SIZE = { width: 24, height: 18 };
const LIMIT = 20;

const ZERO = [0, 0];
const ONE = [1, 0];
const sum = (...terms) => terms.reduce(add);
const power = (z, exponent) => Array(exponent).fill(z).reduce(multiply);
const times = (factor, z) => multiply([factor, 0], z);
const ship = ([x, y]) => [Math.abs(x), Math.abs(y)];
const within = (radius) => (z) => modulus(z) <= radius;

/** The number of steps after which `goesOn(z, before)` first fails, or −1. */
function countOf(first, step, goesOn = within(2)) {
  let z = first;
  let before = ZERO;
  for (let n = 0; n <= LIMIT; n++) {
    if (!goesOn(z, before, n)) return n;
    [z, before] = [step(z, before, n), z];
  }
  return -1;
}

/** `lead` is the number of steps by which Escapement's counts are higher. */
async function expectCounts(name, text, lead, countAt) {
  const { scene } = await imported(name, text);
  const counts = lab("measure", { ...scene, iterations: LIMIT + lead }, SIZE, "count");
  const expected = counts.map((_, index) => {
    const offset = [
      (index % SIZE.width) + 0.5 - SIZE.width / 2,
      Math.floor(index / SIZE.width) + 0.5 - SIZE.height / 2,
    ];
    const count = countAt(pointAt(scene, SIZE, offset).map(Number));
    return count < 0 ? -1 : count + lead;
  });
  expect(new Set(expected).size).toBeGreaterThan(3);
  expect(counts).toEqual(expected);
}

const barnsley = (c) => (z) => multiply(c, z[0] < 0 ? add(z, ONE) : subtract(z, ONE));
const newton = (c) => (z) => sum(z, c, divide(subtract(ONE, power(z, 3)), times(3, power(z, 2))));
const moves = (z, before, n) => n === 0 || modulus(subtract(z, before)) >= 0.001;
const magnet = (c) => (z) => power(divide(sum(power(z, 2), c, [-1, 0]), sum(z, z, c, [-2, 0])), 2);
const phoenix = (c) => (z, before) => sum(power(z, 2), [c[0], 0], times(c[1], before));
const quadratic = (c) => (z) => add(power(z, 2), c);

function spider(pixel) {
  let c = pixel;
  return (z) => {
    const next = add(power(z, 2), c);
    c = add(times(0.5, c), next);
    return next;
  };
}

/** XaoS's Octo has a second variable, which is the one that is tested. */
function octoCount(first, c) {
  let z = first;
  const step = (y) => {
    const next = add(z, c);
    z = add(power(z, 3), y);
    return next;
  };
  return countOf(step(ZERO), step);
}

describe("XaoS", () => {
  const view = "(view 0.01 0.02 3 3)";
  test.each([
    ["(perturbation 0.3 0.1)", 1, (c) => countOf(add(c, [0.3, 0.1]), quadratic(c))],
    ["(plane 2)", 1, (w) => countOf(add(divide(ONE, w), [0.25, 0]), quadratic(add(divide(ONE, w), [0.25, 0])))],
    ["(formula 'barnsley)", 0, (z) => countOf(z, barnsley([-0.6, 1.1]))],
    ["(formula 'barnsley)(julia #f)(perturbation 0.5 0)", 0, (c) => countOf([0.5, 0], barnsley(c))],
    ["(formula 'newton)", 0, (z) => countOf(z, newton(ZERO), moves)],
    ["(formula 'newton)(julia #t)(juliaseed 1 0)", 0, (c) => countOf(ONE, newton(c), moves)],
    ["(formula 'phoenix)", 0, (z) => countOf(z, phoenix([0.56667, -0.5]))],
    ["(formula 'phoenix)(julia #f)", 1, (c) => countOf(c, phoenix(c))],
    ["(formula 'spider)", 1, (c) => countOf(c, spider(c))],
    ["(formula 'octo)(perturbation 0 0.1)", 1, (z) => octoCount(z, [0, 0.1])],
    [
      "(formula 'magnet)",
      1,
      (c) => countOf(ZERO, magnet(c), (z) => modulus(z) < 100 && modulus(subtract(z, ONE)) > 0.1),
    ],
    [`(formula 'user)(usrform "Z^2+C")(usrformInit "I*C")`, 1, (c) => countOf(multiply([0, 1], c), quadratic(c))],
  ])("%s", (commands, lead, countAt) => expectCounts("a.xpf", commands + view, lead, countAt));
});

describe("Fractint", () => {
  const view = "center-mag=0.01/0.02/0.9";
  const far = within(256);
  const inverted = (w) => add([0.3, 0], divide([0.5, 0], [w[0] - 0.3, -w[1]]));
  test.each([
    ["params=0.3/0.1", 1, (c) => countOf(add(c, [0.3, 0.1]), quadratic(c), far)],
    ["initorbit=0.3/0.1", 0, (c) => countOf([0.3, 0.1], quadratic(c), far)],
    ["invert=0.5/0.3/0", 1, (w) => countOf(inverted(w), quadratic(inverted(w)), far)],
    ["biomorph=0", 1, (c) => countOf(c, quadratic(c), within(10))],
    ["type=newton params=3", 0, (z) => countOf(z, newton(ZERO), moves)],
    ["type=phoenix", 0, (z) => countOf(z, phoenix([0.56667, -0.5]))],
    ["type=spider", 1, (c) => countOf(c, spider(c))],
    ["type=mandellambda", 0, (c) => countOf([0.5, 0], (z) => multiply(c, subtract(z, power(z, 2))))],
    // Fractint does not test the first z.
    ["type=barnsleyj1", 1, (z) => countOf(barnsley([0.6, 1.1])(z), barnsley([0.6, 1.1]))],
    ["bailoutest=real", 2, (c) => countOf(quadratic(c)(c), quadratic(c), (z) => z[0] ** 2 <= 4 && modulus(z) < 1e18)],
  ])("%s", (settings, lead, countAt) =>
    expectCounts(
      "a.par",
      `a { ${settings} ${settings.includes("lambda") ? "center-mag=1/0.02/0.4" : view} }`,
      lead,
      countAt,
    ),
  );
});

describe("hybrids", () => {
  const kfr = (hybrid) => `Re: -0.4\nIm: 0.01\nZoom: 1.5\nUseHybridFormula: 1\nHybridFormula: ${hybrid}`;
  const toml = (...tables) => ["location.real = -0.4\nlocation.imag = 0.01", ...tables].join("\n[[formula]]\n");
  const square = "0,0,0,0,2,1,0;0,0,0,0,0,0,0;0";
  const burning = "1,1,0,0,2,1,0;0,0,0,0,0,0,0;0";
  const cube = "0,0,0,0,3,1,0;0,0,0,0,0,0,0;0";
  const twoAndOne = (z, n) => power(n % 3 === 2 ? ship(z) : z, 2);
  test.each([
    ["a.kfr", kfr(`0/2|${square}/1|${burning}`), twoAndOne],
    [
      "a.kfr",
      kfr(`1/3|${cube}/1|${square}/1|${burning}`),
      (z, n) => (n < 3 ? power(z, 3) : power(n % 2 ? z : ship(z), 2)),
    ],
    ["a.kfr", kfr(`0/1|${square}|1,0,0,0,1,1,0;0;0`), (z) => [Math.abs(power(z, 2)[0]), power(z, 2)[1]]],
    [
      "a.kfr",
      kfr("0/1|0,0,0,0,3,0,1;0,0,1,0,2,0.5,0;1"),
      (z) => subtract(multiply([0, 1], power(z, 3)), times(0.5, power([-z[0], z[1]], 2))),
    ],
    ["a.f3.toml", toml("power = 2", "power = 2", "abs_x = true\nabs_y = true"), twoAndOne],
    ["a.f3.toml", toml('opcodes = "sqr add sqr add absx absy sqr add"'), twoAndOne],
  ])("%s with %j", (name, text, step) =>
    expectCounts(name, text, 0, (c) => countOf(ZERO, (z, _, n) => add(step(z, n), c), within(256))),
  );
});

describe("one step from z = 0.5 − 2i, with c = 0", () => {
  const z = [0.5, -2];
  const user = (formula) => ["a.xpf", `(formula 'user)(julia #t)(usrform "${formula}")`];
  const opcodes = (text) => ["a.f3.toml", `[[formula]]\nopcodes = "${text}"`];
  const type = (number, exponent) => ["a.kfr", `FractalType: ${number}\nPower: ${exponent}`];
  // z² is −3.75 − 2i, and z³ is −5.875 + 6.5i.
  test.each([
    [...user("pow(z;3)^2"), power(z, 6)],
    [...user("powi(z;2*2)"), power(z, 4)],
    [...user("1/pow(z+1,2)z"), divide(z, power(add(z, ONE), 2))],
    [...user("z^2^3"), power(z, 6)],
    [...user("-2^2z"), times(4, z)],
    [...user("2-rabs(z-1)*{0;1}"), [2, -0.5]],
    [...user("logn(2;8)z"), times(3, z)],
    [...opcodes("store sqr mul add"), power(z, 3)],
    [...opcodes("store sqr sqr mul add"), power(z, 5)],
    [...opcodes("sqr store sqr mul add"), power(z, 6)],
    [...opcodes("negy absy negx sqr add"), power([-0.5, 2], 2)],
    [...opcodes("store absy mul add"), [4.25, 0]],
    [...opcodes("sqr absx rot{90} add"), [2, 3.75]],
    [...type(4, 2), [-3.75, 2]],
    [...type(4, 3), [5.875, 6.5]],
    [...type(4, 5), power([0.5, 2], 5)],
    [...type(2, 2), [3.75, -2]],
    [...type(2, 3), [5.875, 6.5]],
    [...type(3, 2), [3.75, -2]],
    [...type(7, 2), [-3.75, -2]],
  ])("%s with %j", async (name, text, expected) => {
    const { tree } = formulaOf((await imported(name, text)).scene.formula);
    expect(evaluate(tree, { z, c: ZERO })).toEqual(expected.map((part) => expect.closeTo(part, 9)));
  });

  test("opcodes that make a power or a Burning Ship give the form that zooms deep", async () => {
    expect((await imported(...opcodes("store sqr mul add"))).scene.formula).toBe("z^3 + c");
    const { scene } = await imported(...opcodes("absx absy store sqr mul add"));
    expect(formulaOf(scene.formula).family).toMatchObject({ power: 3, folds: true });
  });
});

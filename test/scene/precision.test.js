import { expect, test } from "vitest";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { deepFamily, precisionWarning } from "../../src/scene/precision.ts";

const SIZE = { width: 1920, height: 1080 };
const deepScene = (values) => ({ ...DEFAULT_SCENE, mode: "mandelbrot", center: [0, 1], zoom: 1e20, ...values });

test.each([
  [{ formula: "z^2 + c + 0.5zprev" }, "Only z^n + c"],
  [{ formula: "z*zprev + c" }, "Only z^n + c"],
  [{ formula: "z^2 + pixel" }, "Only z^n + c"],
  [{ formula: "z^n + c" }, "Only z^n + c"],
  [{ formula: "if(re(z), z, conj(z))^2 + c" }, "Only z^n + c"],
  [{ formula: "if(n - 3, z^2 + c, z^3 + c)" }, "Only z^n + c"],
  [{ formula: "z^2 + c; z^2 - c" }, "hybrids of those"],
  [{ formula: "z^2 + c; z^33 + c" }, "up to 32"],
  [{ escape: "converge" }, '"radius"'],
  [{ formula: "z^2 + c; z^3 + c", escape: "either" }, '"radius"'],
])("%j is iterated plainly at any zoom, with a warning", (values, reason) => {
  for (const numbers of ["floats", "doubles"]) {
    expect(deepFamily(deepScene(values), SIZE, numbers)).toBeUndefined();
    expect(precisionWarning(deepScene(values), SIZE, numbers)).toContain(reason);
  }
});

test.each([
  ["z^2 + c; conj(z)^3 + c", [2, 3]],
  ["z^2 + c; z^3 + c; z^2 + c", [2, 3, 2]],
  ["z^2 + c; z^3 + c; z^2 + c; z^3 + c", [2, 3]],
  ["z^4 + c; z^4 + c", [4]],
])("%s is iterated by perturbation with the powers %j, and no warning", (formula, powers) => {
  expect(deepFamily(deepScene({ formula }), SIZE, "floats").map(({ power }) => power)).toEqual(powers);
  expect(precisionWarning(deepScene({ formula }), SIZE, "floats")).toBeUndefined();
});

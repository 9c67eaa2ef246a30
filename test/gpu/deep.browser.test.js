import { describe, expect, test } from "vitest";
import { fromFixed, toFixed } from "../../src/math/fixed.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { deepFamily } from "../../src/scene/precision.ts";
import { fractionDiffering } from "../support/compare.js";
import { expectExactCounts, PICTURE, SIZE, stablePixelFilter, zoomsAroundSwitch } from "../support/deep-checks.js";
import PLACES from "../support/deep-places.json";
import { openLab } from "../support/engines.js";

const SPIRAL = {
  mode: "mandelbrot",
  center: ["-0.77568376800905379746948350393", "0.13646736829469012473327440961"],
  iterations: 2000,
};

describe.each(["auto", "swiftshader", "cpu"])("on %s", (engine) => {
  const lab = openLab(engine);
  const check = (scene, options) => expectExactCounts(lab("measure", scene, SIZE, "count"), scene, options);

  test.each(Object.entries(PLACES))("%s has the counts of big integers", (_, scene) => check(scene));

  test.each([
    ["a spiral", SPIRAL],
    ["the Burning Ship", PLACES["the Burning Ship"]],
    ["a Julia set", PLACES["a Julia set of z⁵ + c"]],
    ["a Julia set at its critical point", { c: [0, 1], center: [0, 0], iterations: 200 }],
  ])("%s is right on both sides of the switch to perturbation", async (_, scene) => {
    for (const zoom of zoomsAroundSwitch(scene, engine === "cpu" ? "doubles" : "floats"))
      await check({ ...scene, zoom }, { minDistinctCounts: 3, stride: 2 });
  });

  test("offsets are right on both sides of the range of floats, and of doubles", async () => {
    for (const zoom of [1e11, 1e13, 1e36, 1e40, 1e300])
      await check({ mode: "mandelbrot", center: [0, 1], iterations: 900, zoom });
  });

  test("the Burning Ship is right across its needle, where the reference lies on a fold", () =>
    check({
      formula: PLACES["the Burning Ship"].formula,
      mode: "mandelbrot",
      center: [-2, 0],
      zoom: 1e50,
      iterations: 300,
    }));

  test("a Julia set is right at its critical point, where offsets are squared", () =>
    check({ c: [0, 1], center: [0, 0], zoom: 1e40, iterations: 500 }));

  test("the inside of a Julia set and of a bulb are inside", async () => {
    for (const place of [
      { c: [0, 0], center: [0.5, 0] },
      { c: [-0.12, 0.75] },
      { mode: "mandelbrot", center: [-0.12, 0.75] },
    ])
      expect(new Set(await lab("measure", { ...place, zoom: 1e200 }, SIZE, "count"))).toEqual(new Set([-1]));
  });

  test.skipIf(engine === "swiftshader")(
    "at 1e10000 the picture round i is the one at 1e30, with 16 more steps for each 2²⁰",
    async () => {
      // The orbit of i falls on a cycle of period 2 with the multiplier 4 + 4i, whose eighth power is 2²⁰.
      const shallow = { mode: "mandelbrot", center: [0, 1], zoom: 1e30, iterations: 200 };
      const repeats = 1656;
      const zoom = fromFixed(toFixed(1e30, 20 * repeats + 1), 1, 0);
      expect(zoom).toMatch(/e10000$/);
      const counts = await lab("measure", { ...shallow, zoom, iterations: 30_000 }, SIZE, "count");
      await expectExactCounts(
        counts.map((count) => count - 16 * repeats),
        shallow,
      );
    },
  );
});

describe("on the fastest back end", () => {
  const lab = openLab("auto");
  const cpu = openLab("cpu");

  // At these zooms the CPU engine needs no perturbation, since it iterates in doubles.
  const MINIBROT = { mode: "mandelbrot", center: ["-1.99999774048693734", 0], iterations: 600, zoom: 1e10 };
  test.each([
    ["outline and light", { ...SPIRAL, zoom: 1e10, outline: 1, outlineWidth: 30, light: 1 }],
    ["stripes and decomposition", { ...SPIRAL, zoom: 1e10, stripes: 1, decomposition: 0.5 }],
    ["a point trap", { ...SPIRAL, zoom: 1e10, trap: 1, trapCenter: [0.3, 0.3] }],
    ["a fading line trap", { ...SPIRAL, zoom: 1e10, trap: 1, trapShape: "line", trapAngle: 30, trapFade: 0.5 }],
    ["a circle trap", { ...SPIRAL, zoom: 1e10, trap: 1, trapShape: "circle", trapRadius: 0.6, trapFade: 0.3 }],
    ["a lit Burning Ship", { ...PLACES["the Burning Ship"], zoom: 1e9, light: 1 }],
    ["a lit Julia set", { ...PLACES["a Julia set of the Tricorn"], zoom: 1e9, light: 1 }],
    ...["nearest", "angle", "period"].map((name) => [
      `${name} inside`,
      { ...MINIBROT, interiorShading: 1, interiorColoring: name },
    ]),
  ])("%s looks the same by perturbation as by plain iteration", async (_, scene) => {
    expect(deepFamily({ ...DEFAULT_SCENE, ...scene }, PICTURE, "doubles")).toBeUndefined();
    const expected = cpu("draw", scene, PICTURE);
    const drawn = await lab("draw", scene, PICTURE);
    const stable = stablePixelFilter(scene, expected);
    expect(new Set(stable(expected)).size).toBeGreaterThan(50);
    expect(fractionDiffering(stable(drawn), stable(expected), 4)).toBeLessThan(0.01);
  });

  test("a field does not depend on how it is cut into draws", async () => {
    const scene = { ...PLACES["the Tricorn"], light: 1, stripes: 1, interiorShading: 1 };
    const whole = await lab("draw", scene, PICTURE);
    const cut = await lab("draw", scene, PICTURE, 1, { chunkTurns: 7, drawSteps: 1e5 });
    const stable = stablePixelFilter(scene, cpu("draw", scene, PICTURE));
    expect(fractionDiffering(stable(cut), stable(whole), 4)).toBeLessThan(0.01);
  });

  test("a picture of several strips has no seam", async () => {
    const scene = { mode: "mandelbrot", center: [0, 1], zoom: 1e9 * 64, iterations: 100 };
    const size = { width: 8192, height: 130 };
    const gpu = await lab("measure", scene, size, "count");
    const plain = cpu("measure", scene, size, "count");
    expect(fractionDiffering(gpu.slice(-8192 * 4), plain.slice(-8192 * 4), 0)).toBeLessThan(0.01);
  });
});

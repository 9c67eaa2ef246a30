import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

import { derivative } from "../../src/expression/derivative.ts";
import { formulaOf } from "../../src/expression/formula.ts";
import { evaluate } from "../../src/expression/tree.ts";

import { PRESETS } from "../../src/scene/presets.ts";
import { fractionDiffering, largestDifference } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { anyFormula, anyVariables, formulaProbe, gap, isWellConditioned } from "../support/formulas.js";

import { keys, SHIPPED } from "../support/timelines.js";

const SIZE = { width: 81, height: 45 };
const WHOLE_SET = { mode: "mandelbrot", center: [-0.6, 0.013], zoom: 1.5, iterations: 150, rotation: 20 };
/** With c = 0 the set is the unit disc, of which everything is known. */
const DISC = { c: [0, 0], zoom: 1, iterations: 100, palette: ["gray"] };

const LOOKS = {
  outline: { outline: 1, outlineWidth: 40 },
  light: { light: 1 },
  "point trap": { trap: 1, trapCenter: [0.2, 0.1] },
  "line trap": { trap: 1, trapShape: "line", trapAngle: 30 },
  "circle trap": { trap: 1, trapShape: "circle" },
  stripes: { stripes: 1 },
  decomposition: { decomposition: 1 },
  posterize: { posterize: 1 },
  ...Object.fromEntries(
    ["nearest", "angle", "period", "trap"].map((name) => [
      `${name} inside`,
      { interiorShading: 1, interiorColoring: name },
    ]),
  ),
};
const EVERY_LOOK = { outline: 0.5, light: 0.7, trap: 0.3, stripes: 0.5, decomposition: 0.3, interiorShading: 0.8 };
const AMOUNTS = [...Object.keys(EVERY_LOOK), "posterize"];

const cpu = openLab("cpu");
const redAt = (bytes, x, y) => bytes[(y * SIZE.width + x) * 4];

describe.each(["auto", "swiftshader"])("on %s", (engine) => {
  const lab = openLab(engine);

  test("any formula and its derivative give in GLSL what they give in JavaScript", async () => {
    const property = fc.asyncProperty(anyFormula, anyVariables, async (source, variables) => {
      const trees = [formulaOf(source).tree, derivative(formulaOf(source).tree)];
      fc.pre(trees.every((tree) => isWellConditioned(tree, variables, 1e-6, 3e-5)));
      const results = await lab("probe", formulaProbe(source, variables));
      for (const [index, tree] of trees.entries())
        expect(gap(results.slice(2 * index), evaluate(tree, variables))).toBeLessThan(3e-4);
    });
    await fc.assert(property, { numRuns: 150 });
  });

  test("every look at once is the same in chunks, with either number of lanes, and on the CPU", async () => {
    const scene = { ...WHOLE_SET, ...EVERY_LOOK, formula: "conj(z)^2 + c" };
    const expected = cpu("draw", scene, SIZE, 4);
    for (const options of [{ lanes: 1 }, { lanes: 4 }, { lanes: 4, chunkSteps: 40 }])
      expect(fractionDiffering(await lab("draw", scene, SIZE, 4, options), expected, 2)).toBeLessThan(0.01);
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
      expect(
        smooth.filter((value) => !(value === -1 || (Number.isFinite(value) && value >= 0 && value <= 31))),
      ).toEqual([]);
      const bytes = await lab("draw", { ...scene, light: 1, stripes: 0.5, outline: 1, outlineColor: "#f00" }, SIZE);
      expect(bytes.filter((value, index) => (index % 4 === 0 ? value < 30 : index % 4 < 3 && value > 0))).toEqual([]);
    }
  });
});

describe("on the fastest back end", () => {
  const lab = openLab("auto");

  test.each(Object.entries(LOOKS))("%s shows, fades in from nothing, and is the same on the CPU", async (_, look) => {
    const plain = await lab("draw", WHOLE_SET, SIZE);
    const full = await lab("draw", { ...WHOLE_SET, ...look }, SIZE);
    expect(fractionDiffering(full, plain, 8)).toBeGreaterThan(0.02);
    const faint = Object.fromEntries(
      Object.entries(look).map(([name, value]) => [name, AMOUNTS.includes(name) ? 1e-4 : value]),
    );
    expect(fractionDiffering(await lab("draw", { ...WHOLE_SET, ...faint }, SIZE), plain, 1)).toBeLessThan(0.002);
    expect(fractionDiffering(full, cpu("draw", { ...WHOLE_SET, ...look }, SIZE), 2)).toBeLessThan(0.01);
  });

  test.each(Object.entries(PRESETS))("the preset %s has detail, and the CPU's first counts", async (_, preset) => {
    expect(new Set(await lab("measure", preset, SIZE, "count")).size).toBeGreaterThan(25);
    const brief = { ...preset, iterations: 12 };
    expect(
      fractionDiffering(await lab("measure", brief, SIZE, "count"), cpu("measure", brief, SIZE, "count"), 0),
    ).toBeLessThan(0.02);
  });

  test("the distance to the unit disc is |z|·ln|z|, for any power", async () => {
    for (const formula of ["z^2 + c", "z^5 + c", "conj(z)^3 + c", "z^p + c"]) {
      const pixels = await lab("measure", { ...DISC, formula, center: [1.5, 0] }, { width: 1, height: 1 }, "distance");
      expect(pixels[0] * 4).toBeCloseTo(1.5 * Math.log(1.5), 3);
    }
  });

  test("the side of the disc that faces the light is the brighter, however the camera turns", async () => {
    for (const camera of [{}, { rotation: 70 }, { rotation: 200, flip: true }]) {
      const bytes = await lab("draw", { ...DISC, ...camera, light: 1, lightAngle: 90, shine: 0 }, SIZE);
      expect(redAt(bytes, 40, 9)).toBeGreaterThan(140);
      expect(redAt(bytes, 40, 35)).toBeLessThan(90);
    }
  });

  test("an outline draws a filament that no pixel's centre is on", async () => {
    // The set's needle runs along the real axis, a third of a pixel from the middle row.
    const needle = { mode: "mandelbrot", center: [-1.9, 3e-5], zoom: 1000, palette: ["white"], outlineWidth: 60 };
    expect(redAt(await lab("draw", needle, SIZE), 30, 22)).toBe(255);
    const bytes = await lab("draw", { ...needle, outline: 1 }, SIZE);
    expect([redAt(bytes, 30, 22) < 128, redAt(bytes, 30, 2)]).toEqual([true, 255]);
  });

  test("the distance colouring gives a point one colour, whatever the zoom", async () => {
    const scene = { ...DISC, center: [1.3, 0], coloring: "distance", palette: "gray", paletteScale: 5 };
    const redOf = async (more) => (await lab("draw", { ...scene, ...more }, { width: 1, height: 1 }))[0];
    expect(Math.abs((await redOf({ zoom: 100 })) - (await redOf({ zoom: 1e4 })))).toBeLessThanOrEqual(1);
    expect(Math.abs((await redOf({ zoom: 100 })) - (await redOf({ zoom: 100, center: [1.15, 0] })))).toBeGreaterThan(
      20,
    );
  });

  test("posterize leaves as many colours as it is asked for", async () => {
    const scene = { c: [0.5, 0.5], palette: "gray", coloring: "ramp", iterations: 12, interior: "white", posterize: 1 };
    const reds = (await lab("draw", { ...scene, posterizeColors: 2 }, SIZE)).filter((_, index) => index % 4 === 0);
    expect(new Set(reds)).toEqual(new Set([0, 255]));
  });

  test.each([
    { formula: "z^5 + c" },
    { formula: "z^p + c", p: 3.3 },
    { formula: "9z^3 + c" },
    { formula: "mix(z^2, z^5, q) + c", q: 0.001 },
    { formula: "exp(z) + z", center: [1.5, 0] },
  ])("smooth colouring has no seams for $formula", async (fractal) => {
    const line = { width: 4000, height: 1 };
    const scene = { c: [0.1, 0], center: [2.2, 0], palette: "gray", paletteScale: 8, ...fractal, zoom: 8000 };
    expect(new Set(await lab("measure", scene, line, "count")).size).toBeGreaterThan(1);
    const reds = (await lab("draw", scene, line)).filter((_, index) => index % 4 === 0);
    expect(Math.max(...reds) - Math.min(...reds)).toBeGreaterThan(30);
    expect(largestDifference(reds.slice(1), reds.slice(0, -1))).toBeLessThanOrEqual(3);
  });

  test("a formula with a pole at 0 starts from c", async () => {
    const scene = { mode: "mandelbrot", formula: "1/z + c", center: [0.5, 0], bailout: 2, iterations: 5 };
    expect(await lab("measure", scene, { width: 1, height: 1 }, "count")).toEqual([1]);
  });

  const shipped = (name) =>
    readFileSync(
      SHIPPED.find((path) => path.includes(name)),
      "utf8",
    );
  const busy = {
    scene: { formula: "z^p + a*c" },
    tracks: {
      p: keys([0, 2], [4, 5]),
      light: keys([1, 0], [2, 1], [3, 0]),
      mirror: keys([3, 0], [4, 1]),
      mode: keys([0, "julia"], [2.5, "mandelbrot"]),
      iterations: keys([0, 50], [4, 20_000]),
    },
    drivers: { stripes: "sin(5t)", bloom: "sin(3t)", grain: "t - 2" },
  };
  const shots = [
    { t: 1, transition: "fade", scene: { mode: "mandelbrot" } },
    { t: 2, transition: "wipe", scene: { bloom: 1, trap: 1 }, titles: [{ text: "a", duration: 1.5 }] },
    { t: 3, transition: "crossfade", tracks: { stripes: keys([0.5, 0], [1, 1]) } },
  ];
  test.each([
    ["a timeline of keyed and driven looks", JSON.stringify({ version: 1, duration: 4, ...busy })],
    ["shots, transitions and titles", JSON.stringify({ version: 1, duration: 4, shots })],
    ["the tour", shipped("formula-tour")],
    ["a deep dive", shipped("long-way-down")],
  ])("%s compiles nothing once it is prepared", async (_, text) => {
    expect(await lab("compilesWhilePlaying", text)).toBe(0);
  });
});

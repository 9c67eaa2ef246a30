import { describe, expect, test } from "vitest";
import { fractionDiffering, largestDifference } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const SIZE = { width: 81, height: 45 };
const WHOLE_SET = { mode: "mandelbrot", center: [-0.6, 0.013], zoom: 1.5, iterations: 150, rotation: 20 };
/** With c = 0 the set is the unit disc, whose counts and distances have closed forms. */
const DISC = { c: [0, 0], zoom: 1, iterations: 100, palette: ["gray"] };

const COLORINGS = {
  outline: { outline: 1, outlineWidth: 40 },
  light: { light: 1 },
  "point trap": { trap: 1, trapCenter: [0.2, 0.1] },
  "line trap": { trap: 1, trapShape: "line", trapAngle: 30 },
  "circle trap": { trap: 1, trapShape: "circle" },
  stripes: { stripes: 1 },
  decomposition: { decomposition: 1 },
  posterize: { posterize: 1 },
  ...Object.fromEntries(
    ["nearest", "angle", "period", "trap", "cycle"].map((name) => [
      `${name} inside`,
      { interiorShading: 1, interiorColoring: name },
    ]),
  ),
};
const EVERY_COLORING = { outline: 0.5, light: 0.7, trap: 0.3, stripes: 0.5, decomposition: 0.3, interiorShading: 0.8 };
/** The parameters that set how strongly a colouring shows. */
const AMOUNTS = [...Object.keys(EVERY_COLORING), "posterize"];

const cpu = openLab("cpu");
const redAt = (bytes, x, y) => bytes[(y * SIZE.width + x) * 4];

describe.each(["auto", "swiftshader"])("on %s", (engine) => {
  const lab = openLab(engine);

  test("every colouring at once is the same in chunks, with either number of lanes, and on the CPU", async () => {
    const scene = { ...WHOLE_SET, ...EVERY_COLORING, formula: "conj(z)^2 + c" };
    const expected = cpu("draw", scene, SIZE, 4);
    for (const options of [{ lanes: 1 }, { lanes: 4 }, { lanes: 4, chunkSteps: 40 }])
      expect(fractionDiffering(await lab("draw", scene, SIZE, 4, options), expected, 2)).toBeLessThan(0.01);
  });
});

describe("on the fastest back end", () => {
  const lab = openLab("auto");

  test.each(Object.entries(COLORINGS))(
    "%s shows, fades in from nothing, and is the same on the CPU",
    async (_, coloring) => {
      const plain = await lab("draw", WHOLE_SET, SIZE);
      const full = await lab("draw", { ...WHOLE_SET, ...coloring }, SIZE);
      expect(fractionDiffering(full, plain, 8)).toBeGreaterThan(0.02);
      const faint = Object.fromEntries(
        Object.entries(coloring).map(([name, value]) => [name, AMOUNTS.includes(name) ? 1e-4 : value]),
      );
      expect(fractionDiffering(await lab("draw", { ...WHOLE_SET, ...faint }, SIZE), plain, 1)).toBeLessThan(0.002);
      expect(fractionDiffering(full, cpu("draw", { ...WHOLE_SET, ...coloring }, SIZE), 2)).toBeLessThan(0.01);
    },
  );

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
    const redOf = async (changes) => (await lab("draw", { ...scene, ...changes }, { width: 1, height: 1 }))[0];
    const red = await redOf({ zoom: 100 });
    expect(Math.abs(red - (await redOf({ zoom: 1e4 })))).toBeLessThanOrEqual(1);
    expect(Math.abs(red - (await redOf({ zoom: 100, center: [1.15, 0] })))).toBeGreaterThan(20);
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
});

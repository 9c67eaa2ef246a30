import { describe, expect, test } from "vitest";
import { openLab } from "../support/engines.js";

const SIZE = { width: 2, height: 2 };
/** Every pixel is at this point, as nearly as a colour can tell. */
const at = (center, values) => ({ center, zoom: 1e4, c: [0, 0], bailout: 2, iterations: 2, ...values });
const INSIDE = { interiorShading: 1, interiorColoring: "formula" };

describe.each(["cpu", "auto"])("on the %s engine", (engine) => {
  const lab = openLab(engine);
  test.each([
    // 1.2 escapes at the second step, by way of 1.44 to 2.0736.
    [
      "the count, the last z and the one before",
      at([1.2, 0], { formulaColor: 1, exteriorFormula: "n/4; z - 2; zprev - 1" }),
      [0.5, 0.0736, 0.44],
    ],
    [
      "z one step past the limit, c and a free parameter",
      at([-0.25, 0], { ...INSIDE, mode: "mandelbrot", q: 0.75, interiorFormula: "-z; -c; q" }),
      [0.21484, 0.25, 0.75],
    ],
    [
      "c at depth",
      at([-0.25, 0], { ...INSIDE, mode: "mandelbrot", zoom: 1e30, q: 0.75, interiorFormula: "-z; -c; q" }),
      [0.21484, 0.25, 0.75],
    ],
    [
      "a position in the palette",
      at([1.2, 0], { formulaColor: 1, exteriorFormula: "n/8", paletteScale: 2, palette: ["red", "blue", "red"] }),
      [0, 0, 1],
    ],
    [
      "0 for a value that is not finite",
      at([1.2, 0], { formulaColor: 1, exteriorFormula: "log(n - 2); 2; -1" }),
      [0, 1, 0],
    ],
  ])("a colouring's formula gives %s", async (_, scene, color) => {
    const drawn = await lab("draw", scene, SIZE);
    for (const [channel, level] of color.entries()) expect(Math.abs(drawn[channel] - 255 * level)).toBeLessThan(2.5);
  });
});

import { expect, test } from "vitest";
import { openLab } from "../support/engines.js";
import { imported } from "./samples.js";

const lab = openLab("cpu");

// The colours are those that XaoS 4.2.1 draws at a point outside the Mandelbrot set, and at one inside.
test.each([
  ["(defaultpalette 0)", [48, 35, 78], [0, 0, 0]],
  ["(defaultpalette 34)", [24, 27, 13], [0, 0, 0]],
  ["(palette 1 12345 0)", [107, 190, 25], [255, 255, 255]],
  ["(palette 1 54322 0)", [83, 37, 91], [6, 34, 5]],
  ["(palette 2 777 0)", [203, 206, 240], [0, 0, 0]],
  ["(palette 3 2024 0)", [148, 115, 132], [0, 0, 0]],
  ["(palette 3 99 -40)", [3, 26, 26], [0, 0, 0]],
  ["(palette 2 5 0)(shiftpalette 11)", [204, 188, 199], [0, 0, 0]],
  ["(outcoloring 1)", [73, 64, 134], [0, 0, 0]],
  ["(outcoloring 2)", [54, 42, 91], [0, 0, 0]],
  ["(outcoloring 5)", [48, 35, 78], [0, 0, 0]],
  ["(outcoloring 7)", [98, 97, 194], [0, 0, 0]],
  ["(outcoloring 8)", [96, 35, 49], [0, 0, 0]],
  ["(outcoloring 9)", [37, 23, 55], [0, 0, 0]],
  ["(incoloring 1)", [48, 35, 78], [79, 78, 157]],
  ["(incoloring 2)", [48, 35, 78], [64, 72, 45]],
  ["(incoloring 7)", [48, 35, 78], [46, 23, 12]],
  ["(incoloring 10)(outcoloring 10)(intcoloring 8)(outtcoloring 3)", [62, 65, 60], [6, 4, 27]],
])("%s is coloured as XaoS colours it", async (commands, outside, inside) => {
  for (const [point, expected] of Object.entries({ "-0.76 0.21": outside, "0.2 0.3": inside })) {
    const { scene, warnings } = await imported("a.xpf", `${commands}(maxiter 50)(view ${point} 1e-7 1e-7)`);
    const drawn = lab("draw", scene, { width: 1, height: 1 });
    expect(warnings).toBe("");
    for (const [channel, level] of expected.entries()) expect(Math.abs(drawn[channel] - level)).toBeLessThan(6);
  }
});

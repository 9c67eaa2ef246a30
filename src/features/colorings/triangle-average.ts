import { type Complex, modulus, subtract } from "../../math/complex.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";
import { AVERAGE_MEMORY, joinSums } from "./orbit-average.ts";

/** A term fades to 0 as |z − c| falls under this share of |c|. */
const SHORTEST_SIDE = 1e-3;

/** The function of the same name in triangle-average.glsl, for a reference orbit. */
function triangleTerm(z: Complex, [re, im]: Complex): number {
  const c: Complex = [re + 1e-15, im];
  const f = subtract(z, c);
  const fSize = modulus(f);
  const cSize = modulus(c);
  if (fSize === 0) return 0;
  const cosine = (f[0] * c[0] + f[1] * c[1]) / (fSize * cSize);
  const share = (Math.max(fSize, cSize) * (1 + cosine)) / (modulus(z) + Math.abs(fSize - cSize) + 1e-18);
  const bounded = Math.min(share, (0.5 * modulus(z)) / Math.min(fSize, cSize));
  return (2 * bounded - 1) * Math.min(fSize / (SHORTEST_SIDE * cSize), 1);
}

export const triangleAverage = defineColoring({
  name: "triangleAverage",
  parameters: {
    triangleAverage: parameter("Pattern", AMOUNT, 0, "Triangle inequality average: flames that lick out of the set."),
  },
  statistic: {
    channels: { triangleMean: "half" },
    accumulators: { triangleSum: 0 },
    glsl: { accumulate: "accumulateTriangle", finish: "finishTriangle" },
    defines: () => ({ AVERAGE_MEMORY, SHORTEST_SIDE }),
    stepCost: () => 6,
    optimisations: {
      pointSymmetry: true,
      juliaMap: "lookUpTriangle",
      sharedOrbit: true,
      blocks: "accumulateTriangleSlope",
      bla: { ofStep: ({ z }, _, { c }) => [triangleTerm(z, c)], join: joinSums, glsl: "applyTriangleSummary" },
    },
  },
  glsl: { palettePosition: "shiftPaletteByTriangle" },
  uniforms: ({ triangleAverage }) => ({ triangleAverage }),
});

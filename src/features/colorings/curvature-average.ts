import { argument, type Complex, modulus, multiply, subtract } from "../../math/complex.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";
import { AVERAGE_MEMORY, joinSums } from "./orbit-average.ts";

/** A term fades to 0 as either of its two moves gets shorter than this. */
const SHORTEST_MOVE = 1e-3;

function headingOf(from: Complex, to: Complex): Complex {
  return multiply(subtract(to, from), [1 / Math.max(modulus(subtract(to, from)), SHORTEST_MOVE), 0]);
}

/** The step's term, its z, and its heading. To fit one number, the heading is its angle plus 8 for each 255th of its length. */
function summaryOfStep(first: Complex, corner: Complex, z: Complex): number[] {
  const [re, im] = headingOf(first, corner);
  const heading = headingOf(corner, z);
  const turn = multiply(heading, [re, -im]);
  const term = ((2 * Math.abs(argument(turn))) / Math.PI - 1) * modulus(turn);
  return [term, ...z, argument(heading) + 8 * Math.round(255 * modulus(heading))];
}

export const curvatureAverage = defineColoring({
  name: "curvatureAverage",
  parameters: {
    curvatureAverage: parameter(
      "Pattern",
      AMOUNT,
      0,
      "Curvature average: creases and folds, from how the orbit turns.",
    ),
  },
  statistic: {
    channels: { turningMean: "half" },
    // The corner is the latest z, and the heading is the direction of the move that arrived there.
    accumulators: { turningSum: 0, cornerRe: 0, cornerIm: 0, headingRe: 0, headingIm: 0 },
    glsl: { accumulate: "accumulateTurning", finish: "finishTurning" },
    defines: () => ({ AVERAGE_MEMORY, SHORTEST_MOVE }),
    stepCost: () => 9,
    // The rest of an orbit depends on its heading as well as its z, which a Julia map does not know.
    optimisations: {
      pointSymmetry: true,
      bla: {
        ofStep: ({ z }, _, { earlier }) => summaryOfStep(earlier(2).z, earlier(1).z, z),
        join: joinSums,
        glsl: "applyTurningSummary",
      },
    },
  },
  glsl: { palettePosition: "shiftPaletteByTurning" },
  uniforms: ({ curvatureAverage }) => ({ curvatureAverage }),
});

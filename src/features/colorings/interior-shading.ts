import { polar } from "../../math/complex.ts";
import type { Defines } from "../../shader/source.ts";
import { choice } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { atomDomains } from "./atom-domains.ts";
import { defineColoring } from "./coloring.ts";
import { CYCLE_DEFINES, joinVisits, summaryOfVisit } from "./cycle-period.ts";
import { formulaColor, INTERIOR_FORMULA } from "./formula-color.ts";
import { trap } from "./trap.ts";

/** The interior colourings that use another colouring's statistic. */
const LENDERS: Readonly<Record<string, string>> = {
  trap: trap.name,
  formula: formulaColor.name,
  atom: atomDomains.name,
};

function definesFor({ interiorColoring }: { interiorColoring: string }): Defines {
  return {
    [`INTERIOR_BY_${interiorColoring.toUpperCase()}`]: true,
    ...(interiorColoring === "cycle" && CYCLE_DEFINES),
  };
}

export const interiorShading = defineColoring({
  name: "interiorShading",
  parameters: {
    interiorShading: parameter("Interior", AMOUNT, 0, "Colours the points that never escape from the palette instead."),
    interiorColoring: parameter(
      "Interior",
      choice("nearest", "angle", "period", "trap", "formula", "cycle", "atom"),
      "nearest",
      "By what: how near the orbit comes to 0, from which side, or at which step (period); the trap; interiorFormula; the exact period of its cycle; or its atom domain.",
    ),
    ...INTERIOR_FORMULA,
  },
  borrows: ({ interiorColoring }) => LENDERS[interiorColoring],
  statistic: {
    channels: { nearestPass: "float" },
    // The nearest pass to 0 so far is (nearestRe + i·nearestIm) · 2^nearestLog2Scale, and was at step nearestStep.
    accumulators: { nearestRe: 1e9, nearestIm: 0, nearestLog2Scale: 0, nearestStep: 0, stepsTaken: 0, cyclePeriod: 0 },
    glsl: { accumulate: "accumulateNearest", accumulateTiny: "accumulateTinyNearest", finish: "finishNearest" },
    settings: ({ interiorColoring }) => ({ interiorColoring }),
    defines: definesFor,
    // The kernel's loops read the period of the cycle, under its own name.
    canBeCopied: ({ interiorColoring }) => interiorColoring !== "cycle",
    optimisations: {
      pointSymmetry: true,
      // A summary is the direction of the nearest pass, log₂ of its distance from 0, and its step within the run.
      bla: {
        ofStep: ({ angle, log2Size }, { interiorColoring }, { earlier }) =>
          interiorColoring === "cycle" ? summaryOfVisit(earlier(1)) : [...polar(1, angle), Math.max(log2Size, -1e9), 1],
        join(first, second, { interiorColoring }) {
          if (interiorColoring === "cycle") return joinVisits(first, second);
          const [re = 0, im = 0, log2Size = 0, step = 0] = second.values;
          return log2Size < (first.values[2] ?? 0) ? [re, im, log2Size, first.steps + step] : first.values;
        },
        glsl: "applyNearestSummary",
      },
    },
  },
  glsl: { interior: "shadeInterior" },
  uniforms: ({ interiorShading }) => ({ interiorShading }),
  defines: definesFor,
});

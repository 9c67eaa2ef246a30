import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";
import { AVERAGE_MEMORY, joinSums } from "./orbit-average.ts";
import { stripeCoefficients, stripeDegree } from "./stripe-polynomial.ts";

export const stripes = defineColoring({
  name: "stripes",
  parameters: {
    stripes: parameter("Pattern", AMOUNT, 0, "Stripe average: streaks that stream out of the set."),
    stripeDensity: parameter(
      "Pattern",
      number(1, 64, [1, 16]),
      5,
      "Stripes in a turn round 0, to the nearest whole number.",
    ),
  },
  // One density for each value of `stripeDegree`.
  variants: { stripeDensity: [5, 17, 64] },
  statistic: {
    channels: { stripeAverage: "half" },
    accumulators: { stripeSum: 0 },
    glsl: { accumulate: "accumulateStripes", finish: "finishStripes" },
    settings: ({ stripeDensity }) => ({ density: Math.round(stripeDensity) }),
    uniforms({ density }) {
      const coefficients = stripeCoefficients(density);
      return {
        stripeDensity: density,
        stripeLow: coefficients.slice(0, 3),
        stripeMiddle: coefficients.slice(3, 6),
        stripeHigh: coefficients.slice(6, 9),
        stripeIsOdd: density % 2 === 1,
      };
    },
    defines: ({ density }) => ({ AVERAGE_MEMORY, STRIPE_DEGREE: stripeDegree(density) }),
    stepCost({ density }) {
      const degree = stripeDegree(density);
      return degree > 0 ? 1.5 + degree / 4 : 8;
    },
    canBeCopied: () => true,
    optimisations: {
      pointSymmetry: true,
      juliaMap: "lookUpStripes",
      sharedOrbit: true,
      blocks: "accumulateStripeSlope",
      bla: {
        ofStep: ({ angle }, { density }) => [Math.cos(density * angle)],
        join: joinSums,
        glsl: "applyStripeSummary",
      },
    },
  },
  glsl: { palettePosition: "shiftPaletteByStripes", exterior: "shadeStripes" },
  uniforms: ({ stripes }) => ({ stripes }),
});

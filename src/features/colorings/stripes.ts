import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";
import { stripeCoefficients, stripeDegree } from "./stripe-polynomial.ts";

/** Each step weighs this much of the next in the average. An even average of a long orbit would have no contrast left. */
const STRIPE_MEMORY = 0.95;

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
    defines: ({ density }) => ({ STRIPE_MEMORY, STRIPE_DEGREE: stripeDegree(density) }),
    stepCost({ density }) {
      const degree = stripeDegree(density);
      return degree > 0 ? 1.5 + degree / 4 : 8;
    },
    canBeCopied: true,
    optimisations: {
      pointSymmetry: true,
      juliaMap: "lookUpStripes",
      sharedOrbit: true,
      blocks: "accumulateStripeSlope",
      bla: {
        ofStep: ({ angle }, { density }) => [Math.cos(density * angle)],
        join: ({ values: [early = 0] }, { values: [late = 0], steps }) => [early * STRIPE_MEMORY ** steps + late],
        glsl: "applyStripeSummary",
      },
    },
  },
  glsl: { palettePosition: "shiftPaletteByStripes", exterior: "shadeStripes" },
  uniforms: ({ stripes }) => ({ stripes }),
});

import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter, UNBOUNDED } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

/** The grain changes at the rate of film, whatever the frame rate. */
const PATTERNS_PER_SECOND = 24;

export const grain = defineEffect({
  name: "grain",
  parameters: {
    grain: parameter("Screen", AMOUNT, 0, "Film grain."),
    grainSeed: parameter(
      "Screen",
      number(0, UNBOUNDED),
      0,
      "Picks the grain's pattern. While there is grain, it grows by 24 a second.",
    ),
  },
  stage: "after tone mapping",
  glsl: "applyGrain",
  uniforms: ({ grain, grainSeed }) => ({ grain, grainSeed: Math.round(grainSeed) }),
  animate: ({ grainSeed }, time) => ({ grainSeed: grainSeed + Math.floor(time * PATTERNS_PER_SECOND + 1e-6) }),
});

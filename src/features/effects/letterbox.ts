import type { Size, Vector } from "../../math/geometry.ts";
import { mix } from "../../math/scalar.ts";
import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

/** The half-width and the half-height, in pixels, that the bars leave. */
function openingOf(values: { letterbox: number; letterboxAspect: number }, { width, height }: Size): Vector {
  const half = (side: number, boxed: number): number => mix(side, Math.min(boxed, side), values.letterbox) / 2;
  return [half(width, height * values.letterboxAspect), half(height, width / values.letterboxAspect)];
}

export const letterbox = defineEffect({
  name: "letterbox",
  parameters: {
    letterbox: parameter("Screen", AMOUNT, 0, "Slides black bars in."),
    letterboxAspect: parameter(
      "Screen",
      number(0.1, 10, [1, 3]),
      2.39,
      "The width over the height of what the bars leave.",
    ),
  },
  stage: "after tone mapping",
  glsl: "applyLetterbox",
  uniforms: (values, size) => ({ opening: openingOf(values, size) }),
  isAlwaysCompiled: true,
  visibleArea: openingOf,
});

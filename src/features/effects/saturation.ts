import { number } from "../../values/kinds.ts";
import { parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

export const saturation = defineEffect({
  name: "saturation",
  parameters: {
    saturation: parameter("Grade", number(0, 4, [0, 2]), 1, "The strength of the colours; 0 is grey."),
  },
  stage: "before tone mapping",
  glsl: "applySaturation",
  uniforms: ({ saturation }) => ({ saturation }),
  isAlwaysCompiled: true,
});

import { number } from "../../values/kinds.ts";
import { parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

export const contrast = defineEffect({
  name: "contrast",
  parameters: {
    contrast: parameter("Grade", number(0, 4, [0.5, 2]), 1, "Steepens the tones about middle grey."),
  },
  stage: "before tone mapping",
  glsl: "applyContrast",
  uniforms: ({ contrast }) => ({ contrast }),
});

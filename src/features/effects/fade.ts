import { linearOfOklab, oklabOf } from "../../math/color.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

export const fade = defineEffect({
  name: "fade",
  parameters: {
    fade: parameter("Grade", AMOUNT, 0, "Fades the picture to a colour."),
    fadeColor: parameter("Grade", { type: "color" }, "black", "The colour that the picture fades to."),
  },
  stage: "after tone mapping",
  glsl: "applyFade",
  uniforms: ({ fade, fadeColor }) => ({ fade, fadeLight: linearOfOklab(oklabOf(fadeColor)) }),
  isAlwaysCompiled: true,
});

import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

export const vignette = defineEffect({
  name: "vignette",
  parameters: {
    vignette: parameter("Lens", AMOUNT, 0, "Darkens the corners."),
  },
  stage: "before tone mapping",
  glsl: "applyVignette",
  uniforms: ({ vignette }) => ({ vignette }),
  isAlwaysCompiled: true,
});

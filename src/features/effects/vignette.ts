import { AMOUNT, parameter } from "../../values/parameter.ts";
import { lensAxes, PROJECTION_PARAMETERS } from "../../values/projection.ts";
import { defineEffect } from "./effect.ts";

export const vignette = defineEffect({
  name: "vignette",
  parameters: {
    vignette: parameter("Lens", AMOUNT, 0, "Darkens the corners."),
  },
  stage: "before tone mapping",
  glsl: "applyVignette",
  reads: PROJECTION_PARAMETERS,
  uniforms: (values) => ({ vignette: values.vignette, vignetteAxes: lensAxes(values) }),
  isAlwaysCompiled: true,
});

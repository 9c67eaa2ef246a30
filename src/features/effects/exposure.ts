import { number } from "../../values/kinds.ts";
import { parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

export const exposure = defineEffect({
  name: "exposure",
  parameters: {
    exposure: parameter("Grade", number(-16, 16, [-3, 3]), 0, "Stops of light: each doubles it."),
  },
  stage: "before tone mapping",
  glsl: "applyExposure",
  uniforms: ({ exposure }) => ({ gain: 2 ** exposure }),
  isAlwaysCompiled: true,
});

import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

export const flash = defineEffect({
  name: "flash",
  parameters: {
    flash: parameter("Grade", AMOUNT, 0, "Burns the picture out to white."),
  },
  stage: "before tone mapping",
  glsl: "applyFlash",
  uniforms: ({ flash }) => ({ flash }),
  isAlwaysCompiled: true,
});

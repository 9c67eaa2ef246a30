import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";

export const scanlines = defineEffect({
  name: "scanlines",
  parameters: {
    scanlines: parameter("Screen", AMOUNT, 0, "Dark lines, as on a tube."),
    scanlineCount: parameter("Screen", number(1, 4320, [30, 360]), 120, "Lines from top to bottom."),
  },
  stage: "after tone mapping",
  glsl: "applyScanlines",
  uniforms: ({ scanlines, scanlineCount }) => ({ scanlines, scanlineCount }),
});

import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

export const decomposition = defineColoring({
  name: "decomposition",
  parameters: {
    decomposition: parameter(
      "Pattern",
      AMOUNT,
      0,
      "Binary decomposition: darkens the points that escape below the real axis.",
    ),
  },
  statistic: {
    channels: { escapesBelow: "half" },
    glsl: { finish: "finishDecomposition" },
    // Not `pointSymmetry`: a point that begins outside the bailout takes no step, so z and −z lie on different sides.
    optimisations: { juliaMap: true },
  },
  glsl: { exterior: "shadeDecomposition" },
  uniforms: ({ decomposition }) => ({ decomposition }),
});

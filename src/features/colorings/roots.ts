import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

export const roots = defineColoring({
  name: "roots",
  parameters: {
    roots: parameter("Pattern", AMOUNT, 0, "Gives each root of a converging formula its own part of the palette."),
    rootSteps: parameter(
      "Pattern",
      number(1, 1e9, [4, 100]),
      24,
      "The count at which a root's colour has darkened to half.",
    ),
  },
  example: { formula: "newton(z^3 - 1)", mode: "julia", escape: "converge" },
  statistic: { channels: { rootPosition: "float" }, glsl: { finish: "finishRoots" } },
  glsl: { exterior: "shadeRoots" },
  uniforms: ({ roots, rootSteps }) => ({ roots, rootFalloff: 1 / rootSteps }),
});

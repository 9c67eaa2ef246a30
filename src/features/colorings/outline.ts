import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

export const outline = defineColoring({
  name: "outline",
  parameters: {
    outline: parameter(
      "Outline",
      AMOUNT,
      0,
      "Draws the set's edge and filaments as lines, from the estimated distance.",
    ),
    outlineWidth: parameter(
      "Outline",
      number(0.01, 1e4, [0.5, 40]),
      3,
      "How far the line fades out, in pixels at 1080p.",
    ),
    outlineColor: parameter("Outline", { type: "color" }, "black", "The colour of the line."),
  },
  needs: "distance",
  glsl: { exterior: "shadeOutline" },
  uniforms: ({ outline, outlineWidth, outlineColor }, { pixelScale, srgbOf }) => ({
    outline,
    outlinePixels: outlineWidth * pixelScale,
    outlineColor: srgbOf(outlineColor),
  }),
});

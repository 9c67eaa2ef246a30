import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

export const HISTOGRAM_BINS = 64;
export const HISTOGRAM_DEFINES = { HISTOGRAM_BINS: HISTOGRAM_BINS.toFixed(1) };

/** The renderer takes the histogram, and gives its uniforms: see src/passes/histogram.ts. */
export const equalize = defineColoring({
  name: "equalize",
  parameters: {
    equalize: parameter(
      "Colour",
      AMOUNT,
      0,
      "Histogram equalisation: gives each part of the palette the same share of the picture, at any depth.",
    ),
  },
  glsl: { palettePosition: "equalizePosition" },
  uniforms: ({ equalize }) => ({ equalize }),
  defines: () => HISTOGRAM_DEFINES,
});

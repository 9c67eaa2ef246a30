import { modulus, polar, subtract } from "../../math/complex.ts";
import { toVector } from "../../math/exact.ts";
import { defineColoring } from "./coloring.ts";
import { trapImage } from "./trap-image.ts";
import { TRAP_PARAMETERS } from "./trap-parameters.ts";

export const trap = defineColoring({
  name: "trap",
  parameters: TRAP_PARAMETERS,
  variants: { trapFade: [0, 0.1, 1] },
  standIn: ({ trapShape }) => (trapShape === "image" ? trapImage : undefined),
  statistic: {
    channels: { trapDistance: "float" },
    accumulators: { trapSquaredDistance: 1e18 },
    glsl: { accumulate: "accumulateTrap", finish: "finishTrap" },
    settings: (values) => ({
      shape: values.trapShape,
      center: toVector(values.trapCenter),
      radius: values.trapRadius,
      normal: polar(1, ((values.trapAngle + 90) * Math.PI) / 180),
      growth: 1 + 0.25 * values.trapFade ** 2,
    }),
    uniforms: ({ center, radius, normal, growth }) => ({
      trapCenter: center,
      trapRadius: radius,
      trapNormal: normal,
      trapGrowth: growth,
    }),
    defines: ({ shape }) => ({ LINE_TRAP: shape === "line", CIRCLE_TRAP: shape === "circle" }),
    canBeCopied: () => true,
    // A trap's thin lines need each sample's own orbit, so neither `sharedOrbit` nor `blocks` will do.
    optimisations: {
      pointSymmetry: true,
      juliaMap: "lookUpTrap",
      bla: {
        ofStep({ z }, { shape, center, radius, normal }) {
          const offset = subtract(z, center);
          if (shape === "line") return [(offset[0] * normal[0] + offset[1] * normal[1]) ** 2];
          return [(modulus(offset) - (shape === "circle" ? radius : 0)) ** 2];
        },
        join({ values: [early = 0] }, { values: [late = 0], steps }, { growth }) {
          return [Math.min(Math.max(early, 1e-30) * growth ** steps, late)];
        },
        glsl: "applyTrapSummary",
      },
    },
  },
  glsl: { exterior: "shadeTrap" },
  uniforms: ({ trap, trapWidth }) => ({ trap, trapWidth }),
});

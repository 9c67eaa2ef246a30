import { modulus, polar, subtract } from "../../math/complex.ts";
import { toVector } from "../../math/exact.ts";
import { choice, number } from "../../values/kinds.ts";
import { AMOUNT, DEGREES, parameter, UNBOUNDED } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

export const trap = defineColoring({
  name: "trap",
  parameters: {
    trap: parameter("Trap", AMOUNT, 0, "Colours each point by how near its orbit comes to a shape."),
    trapShape: parameter("Trap", choice("point", "line", "circle"), "point", "The shape of the trap."),
    trapCenter: parameter("Trap", { type: "point" }, [0, 0], "The point, a point on the line, or the circle's centre."),
    trapRadius: parameter("Trap", number(0, UNBOUNDED, [0, 2]), 0.5, "The circle's radius."),
    trapAngle: parameter("Trap", DEGREES, 0, "Degrees between the real axis and the line."),
    trapWidth: parameter(
      "Trap",
      number(1e-9, 100, [0.001, 1]),
      0.25,
      "The distance from the shape within which it glows.",
    ),
    trapFade: parameter("Trap", AMOUNT, 0, "Forgets early passes, which at depth are the same for every pixel."),
  },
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

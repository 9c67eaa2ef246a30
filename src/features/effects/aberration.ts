import { number } from "../../values/kinds.ts";
import { parameter } from "../../values/parameter.ts";
import { lensAxes, PROJECTION_PARAMETERS } from "../../values/projection.ts";
import { defineEffect } from "./effect.ts";

export const aberration = defineEffect({
  name: "aberration",
  parameters: {
    aberration: parameter("Lens", number(0, 4, [0, 1]), 0, "Parts red from blue toward the edges."),
  },
  stage: "before tone mapping",
  glsl: "applyAberration",
  reads: PROJECTION_PARAMETERS,
  uniforms: (values) => ({ aberration: lensAxes(values).map((axis) => axis * values.aberration) }),
  // The shift is 2% of the distance from the middle, so 1% of the side at the edge.
  reach: ({ aberration }, side) => 0.01 * aberration * side,
});

import { number } from "../../values/kinds.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineEffect } from "./effect.ts";
import { exposure } from "./exposure.ts";

export const bloom = defineEffect({
  name: "bloom",
  parameters: {
    bloom: parameter("Lens", number(0, 16, [0, 2]), 0, "Makes bright parts glow."),
    bloomThreshold: parameter("Lens", number(0, 16, [0, 1]), 0.4, "The light at which the glow begins; 1 is white."),
    bloomRadius: parameter("Lens", AMOUNT, 0.6, "How far the glow spreads."),
  },
  stage: "before tone mapping",
  glsl: "applyBloom",
  uniforms: ({ bloom }) => ({ bloom }),
  // The glow is blurred from the frame as it was rendered, so the pyramid has to apply the exposure itself.
  reads: exposure.parameters,
  glow: (values) => ({ threshold: values.bloomThreshold, gain: 2 ** values.exposure, radius: values.bloomRadius }),
});

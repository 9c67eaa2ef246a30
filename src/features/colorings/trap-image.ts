import { polar } from "../../math/complex.ts";
import { toVector } from "../../math/exact.ts";
import { isMoving } from "../../values/image.ts";
import { defineColoring } from "./coloring.ts";
import { TRAP_PARAMETERS } from "./trap-parameters.ts";

const MIN_RADIUS = 1e-12;
/** From this `trapFade` on, the copies in the steps that a BLA step jumps over are too large to show. */
const FADE_FOR_BLA = 0.25;

/**
 * The trap whose shape is "image". Its picture is no part of a scene, so the engine supplies that: see
 * src/gpu/gl/trap-textures.ts.
 */
export const trapImage = defineColoring({
  name: "trapImage",
  parameters: TRAP_PARAMETERS,
  statistic: {
    channels: { caughtRed: "half", caughtGreen: "half", caughtBlue: "half", caughtAlpha: "half" },
    accumulators: {
      caughtRed: 0,
      caughtGreen: 0,
      caughtBlue: 0,
      caughtAlpha: 0,
      footprintScale: 0,
      leastGap: 1,
      wideLandings: 0,
    },
    needsTangent: true,
    glsl: {
      start: "startTrapImage",
      accumulate: "accumulateTrapImage",
      finish: "finishTrapImage",
      firstZ: "catchFirstZ",
    },
    slowStep: { isDue: "hasLanded", take: "catchImage" },
    settings: (values) => ({
      source: values.trapImage,
      time: isMoving(values.trapImage) ? values.trapTime : 0,
      center: toVector(values.trapCenter),
      radius: Math.max(values.trapRadius, MIN_RADIUS),
      angle: ((values.trapAngle % 360) * Math.PI) / 180,
      fade: values.trapFade,
    }),
    uniforms: ({ center, radius, angle, fade }) => ({
      pictureCenter: center,
      toPicture: polar(1 / radius, -angle),
      pictureFade: fade ** 2,
    }),
    defines: ({ fade }) => ({ LARGE_COPIES_FADE: fade > 0, BLA_SKIPS_COPIES: fade >= FADE_FOR_BLA }),
    stepCost: () => 3,
    optimisations: { pointSymmetry: true, ignoresBlaSteps: ({ fade }) => fade >= FADE_FOR_BLA },
  },
  glsl: { exterior: "shadeTrapImage", interior: "shadeTrapImage" },
  uniforms: ({ trap }) => ({ pictureAmount: trap }),
});

import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

/** log₂ of the factor by which a pass must be nearer. Without it, rounding would pick the step of an orbit that repeats. */
const LOG2_ATOM_MARGIN = 0.001;

export const atomDomains = defineColoring({
  name: "atomDomains",
  parameters: {
    atomDomains: parameter(
      "Pattern",
      AMOUNT,
      0,
      "Atom domains: a bubble round each bulb and minibrot, coloured by the step at which the orbit is nearest to 0.",
    ),
  },
  statistic: {
    channels: { atomPeriod: "float", atomRadius: "half" },
    // The nearest pass so far was at atomStep, and formerAtomSize is the size of the nearest before it.
    accumulators: { atomClock: 0, atomStep: 0, atomSize: 1e30, formerAtomSize: 1e30 },
    glsl: { accumulate: "accumulateAtom", accumulateTiny: "accumulateTinyAtom", finish: "finishAtom" },
    defines: () => ({ LOG2_ATOM_MARGIN }),
    stepCost: () => 1.5,
    optimisations: {
      pointSymmetry: true,
      // A summary is the step of the nearest pass within the run, its size, and the least size before it. It covers the
      // points that the run leaves: at the point where a run ends, a pixel may be much further from 0 than the reference.
      bla: {
        ofStep: (_point, _settings, { earlier }) => [0, Math.max(earlier(1).log2Size, -1e9), 1e30],
        join(first, second) {
          const [, firstSize = 0] = first.values;
          const [step = 0, size = 0, sizeBefore = 0] = second.values;
          const isNearer = size < firstSize - LOG2_ATOM_MARGIN;
          return isNearer ? [first.steps + step, size, Math.min(firstSize, sizeBefore)] : first.values;
        },
        glsl: "applyAtomSummary",
      },
    },
  },
  glsl: { palettePosition: "shiftPaletteByAtom", exterior: "shadeAtom" },
  uniforms: ({ atomDomains }) => ({ atomDomains }),
});

import { formulaOf, GLSL_VARIABLES } from "../../expression/formula.ts";
import { glslFunction } from "../../expression/to-glsl.ts";
import { constant } from "../../expression/tree.ts";
import type { Defines } from "../../shader/source.ts";
import { AMOUNT, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

interface ColorFormulas {
  readonly exteriorFormula: string;
  readonly interiorFormula: string;
}

/** Several formulas with semicolons between them are red, green and blue. One alone is a position in the palette. */
const givesChannels = (source: string): boolean => formulaOf(source).turns.length > 1;

/** GLSL on one line, for a macro, that defines `<side>Red`, `<side>Green` and `<side>Blue`. A position takes the place of red. */
function glslOf(side: string, source: string): string {
  const { turns } = formulaOf(source);
  return ["Red", "Green", "Blue"]
    .map((channel, index) => glslFunction(`${side}${channel}(Step at)`, turns[index] ?? constant(0), GLSL_VARIABLES))
    .join(" ")
    .replace(/\s+/g, " ");
}

function channelDefines({ exteriorFormula, interiorFormula }: ColorFormulas): Defines {
  return { EXTERIOR_CHANNELS: givesChannels(exteriorFormula), INTERIOR_CHANNELS: givesChannels(interiorFormula) };
}

/** `interiorShading` declares this, so that it comes after the controls that turn it on. */
export const INTERIOR_FORMULA = {
  interiorFormula: parameter(
    "Interior",
    { type: "formula" },
    "abs(z)",
    'Where interiorColoring is "formula": a position in the palette, from the last z; or red, green and blue, with semicolons between.',
  ),
};

export const formulaColor = defineColoring({
  name: "formulaColor",
  parameters: {
    formulaColor: parameter("Pattern", AMOUNT, 0, "Colours the points that escape by exteriorFormula."),
    exteriorFormula: parameter(
      "Pattern",
      { type: "formula" },
      "n/32 + im(z)/abs(z)/16",
      "A position in the palette, from the count n and the last z; or red, green and blue, with semicolons between.",
    ),
  },
  reads: INTERIOR_FORMULA,
  statistic: {
    channels: { formulaValue: "float" },
    glsl: { finish: "finishFormulaColor" },
    settings: ({ exteriorFormula, interiorFormula }): ColorFormulas => ({ exteriorFormula, interiorFormula }),
    defines: (formulas) => ({
      ...channelDefines(formulas),
      COLOR_FORMULAS: `${glslOf("exterior", formulas.exteriorFormula)} ${glslOf("interior", formulas.interiorFormula)}`,
    }),
  },
  glsl: { palettePosition: "moveByFormula", exterior: "shadeByFormula" },
  uniforms: ({ formulaColor }) => ({ formulaColor }),
  defines: channelDefines,
});

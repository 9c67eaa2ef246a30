// What an orbit must carry besides z, for its formula and its escape test. See `nextStepOf` in glsl/iterate/advance.glsl.
import { formulaOf } from "../../expression/formula.ts";
import { coloringReadsPixel, converges } from "../../scene/fractal.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Defines } from "../../shader/source.ts";

export interface FormulaState {
  /** The members that it adds to `Orbit`, all of which begin at 0. */
  readonly members: readonly string[];
  readonly defines: Defines;
}

/** `tangents` are the tangents that the kernel iterates. */
export function formulaStateOf(scene: Scene, tangents: readonly ("Dx" | "Dy")[]): FormulaState {
  const { reads, turns } = formulaOf(scene.formula);
  const defines = {
    CONVERGES: converges(scene),
    ONLY_CONVERGES: scene.escape === "converge",
    KEEPS_PREVIOUS: reads.zprev || converges(scene),
    KEEPS_PIXEL: reads.pixel || coloringReadsPixel(scene),
    COUNTS_STEPS: reads.n,
    TURNS: turns.length > 1 && turns.length,
  };
  const partsOf = (name: string): string[] => [`${name}Re`, `${name}Im`];
  const members = [
    ...(defines.KEEPS_PREVIOUS ? ["", ...tangents].flatMap((suffix) => partsOf(`previous${suffix}`)) : []),
    ...(defines.KEEPS_PIXEL ? partsOf("pixel") : []),
    ...(defines.COUNTS_STEPS ? ["stepNumber"] : []),
    ...(defines.TURNS ? ["turn"] : []),
    ...(defines.CONVERGES && tangents.length > 0 ? ["expansion"] : []),
  ];
  return { members, defines };
}

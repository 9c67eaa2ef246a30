import { decomposition } from "./decomposition.ts";
import { formulaColor } from "./formula-color.ts";
import { interiorShading } from "./interior-shading.ts";
import { light } from "./light.ts";
import { outline } from "./outline.ts";
import { roots } from "./roots.ts";
import { stripes } from "./stripes.ts";
import { trap } from "./trap.ts";

/** Every colouring. Each is applied over those before it. */
export const COLORING_LIST = [
  formulaColor,
  roots,
  stripes,
  trap,
  decomposition,
  light,
  outline,
  interiorShading,
] as const;

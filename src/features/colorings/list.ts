import { atomDomains } from "./atom-domains.ts";
import { curvatureAverage } from "./curvature-average.ts";
import { decomposition } from "./decomposition.ts";
import { equalize } from "./equalize.ts";
import { formulaColor } from "./formula-color.ts";
import { interiorShading } from "./interior-shading.ts";
import { light } from "./light.ts";
import { outline } from "./outline.ts";
import { roots } from "./roots.ts";
import { stripes } from "./stripes.ts";
import { trap } from "./trap.ts";
import { triangleAverage } from "./triangle-average.ts";

/** Every colouring. Each is applied over those before it. */
export const COLORING_LIST = [
  equalize,
  formulaColor,
  roots,
  atomDomains,
  stripes,
  triangleAverage,
  curvatureAverage,
  trap,
  decomposition,
  light,
  outline,
  interiorShading,
] as const;

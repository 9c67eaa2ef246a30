import { log10 } from "../math/exact.ts";
import { MAX_ITERATIONS } from "../values/kinds.ts";
import type { Scene } from "./parameters.ts";

/** The steps after which a point counts as inside. `auto` depends on the zoom alone, and smoothly, so it cannot flicker. */
export function iterationLimit({ iterations, zoom }: Pick<Scene, "iterations" | "zoom">): number {
  if (iterations !== "auto") return iterations;
  const decades = Math.max(log10(zoom), 0);
  return Math.min(Math.round(1000 * (1 + decades) ** 1.1), MAX_ITERATIONS);
}

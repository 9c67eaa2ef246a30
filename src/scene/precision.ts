import { log10, toVector } from "../math/exact.ts";
import type { Size } from "../math/geometry.ts";
import { logPixelStep } from "./camera.ts";
import type { Scene } from "./parameters.ts";

/** A warning if neighbouring pixels of this scene round to one 32-bit float, and the picture turns to blocks. */
export function precisionWarning(scene: Scene, size: Size): string | undefined {
  // Orbits pass through values near 1 wherever they begin.
  const magnitude = Math.max(...toVector(scene.center).map(Math.abs), 0.5);
  const decadesLeft = logPixelStep(scene, size) - Math.log10(magnitude * 2 ** -24);
  if (decadesLeft >= 0) return undefined;
  const limit = (10 ** (log10(scene.zoom) + decadesLeft)).toExponential(0).replace("+", "");
  return `Past a zoom of about ${limit}, at this size, 32-bit floats run out and the picture turns to blocks.`;
}

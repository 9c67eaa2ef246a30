import type { Vector } from "../math/geometry.ts";

/** A disc that z² + c maps into itself after some iterations, so that no orbit which enters the disc escapes. */
export interface Disc {
  readonly center: Vector;
  readonly radius: number;
}

/** The iterations that the critical orbit is given to converge on its cycle. */
const TRANSIENT_STEPS = 4096;
const MAX_PERIOD = 256;
/** Smaller discs are lost in the rounding of 32-bit floats. */
const MIN_RADIUS = 1e-5;

function step([x, y]: Vector, c: Vector): Vector {
  return [x * x - y * y + c[0], 2 * x * y + c[1]];
}

/** Whether some image of the disc lies inside the disc, by ball arithmetic. */
function returnsToItself(center: Vector, radius: number, c: Vector): boolean {
  let z = center;
  let imageRadius = radius;
  for (let period = 1; period <= MAX_PERIOD && imageRadius < 2; period++) {
    imageRadius *= 2 * Math.hypot(z[0], z[1]) + imageRadius;
    z = step(z, c);
    if (Math.hypot(z[0] - center[0], z[1] - center[1]) + imageRadius < radius) return true;
  }
  return false;
}

/**
 * A disc round a point of the attracting cycle of z² + c, or undefined if none can be proved. The critical orbit
 * converges on that cycle if there is one, and the cycle's point nearest to 0 has the largest disc.
 */
export function findAttractingDisc(c: Vector): Disc | undefined {
  let z: Vector = [0, 0];
  let center: Vector = [2, 2];
  for (let count = 0; count < TRANSIENT_STEPS + MAX_PERIOD; count++) {
    z = step(z, c);
    const norm = z[0] ** 2 + z[1] ** 2;
    if (norm > 4) return undefined;
    if (count >= TRANSIENT_STEPS && norm < center[0] ** 2 + center[1] ** 2) center = z;
  }
  for (let radius = 0.9; radius > MIN_RADIUS; radius *= 0.75) {
    if (returnsToItself(center, radius, c)) return { center, radius };
  }
  return undefined;
}

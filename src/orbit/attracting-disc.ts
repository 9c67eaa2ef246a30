import type { Vector } from "../math/geometry.ts";

/** A disc that z² + c maps into itself after some steps, so that no orbit which enters it escapes. */
export interface Disc {
  readonly center: Vector;
  readonly radius: number;
}

const SETTLING_STEPS = 4096;
const LONGEST_PERIOD = 256;
/** Smaller discs are lost in the rounding of 32-bit floats. */
const SMALLEST_RADIUS = 1e-5;

function step([x, y]: Vector, c: Vector): Vector {
  return [x * x - y * y + c[0], 2 * x * y + c[1]];
}

/** Whether some image of the disc lies inside the disc, by ball arithmetic. */
function returnsToItself(center: Vector, radius: number, c: Vector): boolean {
  let z = center;
  let spread = radius;
  for (let period = 1; period <= LONGEST_PERIOD && spread < 2; period++) {
    spread *= 2 * Math.hypot(z[0], z[1]) + spread;
    z = step(z, c);
    if (Math.hypot(z[0] - center[0], z[1] - center[1]) + spread < radius) return true;
  }
  return false;
}

/** If z² + c has an attracting cycle, the orbit of 0 finds it. The cycle's point nearest to 0 has the largest trap. */
export function findAttractingDisc(c: Vector): Disc | undefined {
  let z: Vector = [0, 0];
  let center: Vector = [2, 2];
  for (let count = 0; count < SETTLING_STEPS + LONGEST_PERIOD; count++) {
    z = step(z, c);
    const norm = z[0] ** 2 + z[1] ** 2;
    if (norm > 4) return undefined;
    if (count >= SETTLING_STEPS && norm < center[0] ** 2 + center[1] ** 2) center = z;
  }
  for (let radius = 0.9; radius > SMALLEST_RADIUS; radius *= 0.75) {
    if (returnsToItself(center, radius, c)) return { center, radius };
  }
  return undefined;
}

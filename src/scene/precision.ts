import { type Families, familyAt, highestPower } from "../expression/family.ts";
import { formulaOf } from "../expression/formula.ts";
import { add, modulus, power } from "../math/complex.ts";
import { log10, toVector } from "../math/exact.ts";
import type { Size } from "../math/geometry.ts";
import { logPixelStep } from "../values/camera.ts";
import type { Scene } from "./parameters.ts";
import { hasPlane, planeSamples } from "./placement.ts";

/** The precision of an engine: the GPU works in floats, and the CPU in doubles. */
export type Numbers = "floats" | "doubles";

const ROUNDING = { floats: 2 ** -24, doubles: 2 ** -53 };
/** Plain iteration is used while a pixel is this many rounding errors wide. For floats, that is as long as no eye could tell. */
const MARGIN = { floats: 32, doubles: 1024 };
/** The deep kernel raises a mantissa to the formula's power, and the result must fit a float. */
const HIGHEST_DEEP_POWER = 32;
/** Further from 0 than this, these sets have no detail to zoom into. */
const WIDEST_DEEP_COORDINATE = 2.5;
/** The most steps for which `errorAmplification` follows an orbit. */
const AMPLIFICATION_STEPS = 2000;

/**
 * The size of a w whose rounding error is as many pixels as that of the pixel's point, over most of the view. A plane that
 * shrinks the view brings its points closer together than its values of w.
 */
function magnitudeThroughPlane(scene: Scene): number {
  const magnitudes = planeSamples(scene).map(({ point, stretch }) => Math.max(...point.map(Math.abs), 0.5) / stretch);
  return magnitudes.sort((a, b) => a - b)[magnitudes.length >> 1] ?? 0;
}

/** Decades by which the zoom can grow before neighbouring pixels round to one number. */
function decadesLeft(scene: Scene, size: Size, numbers: Numbers): number {
  // Orbits pass through values near 1 wherever they begin.
  const magnitude = Math.max(
    ...toVector(scene.center).map(Math.abs),
    hasPlane(scene) ? magnitudeThroughPlane(scene) : 0.5,
  );
  return logPixelStep(scene, size) - Math.log10(magnitude * ROUNDING[numbers]);
}

/** The families of the scene's formula, if it can be iterated by perturbation. Otherwise, a sentence that says why not. */
function familyOrObstacle(scene: Scene): Families | string {
  const { families } = formulaOf(scene.formula);
  if (!families || highestPower(families) > HIGHEST_DEEP_POWER)
    return `Only z^n + c with n written as a whole number up to ${HIGHEST_DEEP_POWER}, the Burning Ship, the Tricorn and hybrids of those go deeper.`;
  if (hasPlane(scene)) return 'Only "plane": "w" goes deeper.';
  if (scene.escape !== "radius") return 'Only "escape": "radius" goes deeper.';
  const points = [scene.center, scene.mode === "julia" ? scene.c : scene.start];
  const isNear = points.flatMap(toVector).every((part) => Math.abs(part) <= WIDEST_DEEP_COORDINATE);
  return isNear ? families : `Only coordinates within ±${WIDEST_DEEP_COORDINATE} go deeper.`;
}

/**
 * The factor by which a Julia set's orbits amplify rounding errors, relative to the spacing of its pixels. Where orbits pass
 * near 0 they are squeezed together, and nothing holds them apart as c does in the Mandelbrot set.
 */
function errorAmplification(scene: Scene, size: Size, families: Families): number {
  const c = toVector(scene.c);
  const radius = (10 ** logPixelStep(scene, size) * Math.min(size.width, size.height)) / 2;
  let z = toVector(scene.center);
  let spread = radius;
  let amplification = 0;
  for (let step = 0; step < AMPLIFICATION_STEPS && spread > 0; step++) {
    const { power: degree, folds, conjugates } = familyAt(families, step);
    const distance = modulus(z);
    if (spread > 1 || distance > WIDEST_DEEP_COORDINATE) return Math.max(amplification / 2, 1);
    spread *= degree * (distance + spread / 2) ** (degree - 1);
    amplification += radius / spread;
    const [x, y] = folds ? [Math.abs(z[0]), Math.abs(z[1])] : z;
    z = add(power([x, conjugates ? -y : y], [degree, 0]), c);
  }
  // The pixels' orbits never separate, so they are all inside the set.
  return 1;
}

/** The formula's families, if this picture is iterated by perturbation. Undefined where that is not needed, or not possible. */
export function deepFamily(scene: Scene, size: Size, numbers: Numbers): Families | undefined {
  const path = familyOrObstacle(scene);
  if (typeof path === "string") return undefined;
  const spare = 10 ** decadesLeft(scene, size, numbers) / MARGIN[numbers];
  return spare < 1 || (scene.mode === "julia" && spare < errorAmplification(scene, size, path)) ? path : undefined;
}

/** A warning for a picture that is past the precision of plain iteration, and cannot be iterated by perturbation. */
export function precisionWarning(scene: Scene, size: Size, numbers: Numbers): string | undefined {
  const left = decadesLeft(scene, size, numbers);
  const obstacle = familyOrObstacle(scene);
  if (left >= 0 || typeof obstacle !== "string") return undefined;
  const limit = (10 ** (log10(scene.zoom) + left)).toExponential(0).replace("+", "");
  return `Past a zoom of about ${limit}, at this size, ${numbers} run out and the picture turns to blocks. ${obstacle}`;
}

import { Failure } from "../base/failure.ts";
import type { Families } from "../expression/family.ts";
import { formulaOf } from "../expression/formula.ts";
import { type Exact, type ExactPoint, timesPowerOfTen } from "../math/exact.ts";
import { fromFixed, toFixed } from "../math/fixed.ts";
import { clamp, modulo } from "../math/scalar.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import { hasPlane } from "../scene/placement.ts";
import type { Spot } from "../scene/spot.ts";
import { logPixelStep, pointAt } from "../values/camera.ts";
import { LOG_ZOOM_RANGE, MAX_ITERATIONS } from "../values/kinds.ts";
import { flatOffsetAt } from "../values/projection.ts";
import { type FixedPoint, log2Size, toFloatExpPoint } from "./family-step.ts";
import { findNucleus, likelyPeriods } from "./nucleus.ts";

/**
 * A small copy of the Mandelbrot set, as plain JSON. `view` can serve as a scene, or as the last keyframes of a dive.
 */
export interface Minibrot {
  readonly period: number;
  /** The size relative to the whole set. */
  readonly size: Exact;
  readonly view: {
    readonly center: ExactPoint;
    readonly zoom: Exact;
    /** The rotation, in degrees, that shows the minibrot the same way up as the whole set. */
    readonly rotation: number;
    readonly iterations: number;
  };
}

/** The radius that is searched first, as a share of the picture's shorter side. */
const SEARCH_RADIUS = 1 / 40;
const MAX_PERIODS_TRIED = 12;
/** A minibrot's outline is sharp with an iteration limit of this many times its period. */
const PERIODS_ITERATED = 400;
const LOG2_10 = Math.log2(10);

function familiesToSearch(scene: Scene): Families {
  const { families } = formulaOf(scene.formula);
  if (scene.mode !== "mandelbrot")
    throw new Failure('Minibrots are in the Mandelbrot set. Set "mode" to "mandelbrot".');
  if (!families || scene.start[0] !== 0 || scene.start[1] !== 0)
    throw new Failure(
      'Minibrots can be found for z^n + c, the Burning Ship, the Tricorn and hybrids of those, with a "start" of 0.',
    );
  if (hasPlane(scene)) throw new Failure('Minibrots can be found only in the plain plane. Set "plane" to "w".');
  return families;
}

/** 10^logValue, rounded to four significant digits. */
const fromLog10 = (logValue: number): Exact =>
  timesPowerOfTen(Number((10 ** (logValue - Math.floor(logValue))).toFixed(3)), Math.floor(logValue));

/** The largest minibrot near a point of a picture. The search may take seconds, so a page runs it in a worker. */
export function findMinibrot({ scene, size, offset }: Spot): Minibrot {
  const families = familiesToSearch(scene);
  const log2Side = logPixelStep(scene, size) * LOG2_10 + Math.log2(Math.min(size.width, size.height));
  const log2SearchRadius = log2Side + Math.log2(SEARCH_RADIUS);
  // A minibrot's size is about the square of its distance from the target, so it needs twice the target's digits.
  const bits = Math.ceil(192 - 2 * Math.min(log2SearchRadius, 0));
  const flatOffset = flatOffsetAt(scene, size, offset);
  if (!flatOffset?.every(Number.isFinite))
    throw new Failure(
      `The fractal is not there. Point at a spot on the ${scene.projection === "flat" ? "ground" : "sphere"}.`,
    );
  const [re, im] = pointAt(scene, size, flatOffset);
  const target: FixedPoint = [toFixed(re, bits), toFixed(im, bits)];

  let tries = 0;
  for (const period of likelyPeriods(families, target, bits, log2SearchRadius, iterationLimit(scene))) {
    if (++tries > MAX_PERIODS_TRIED) break;
    const nucleus = findNucleus(families, target, bits, period);
    if (!nucleus?.isCopy) continue;
    const { c, log2Scale, angle } = nucleus;
    const log2Distance = log2Size(toFloatExpPoint([c[0] - target[0], c[1] - target[1]], bits));
    // Newton's method may converge on a nucleus far outside the picture.
    if (log2Distance > Math.max(log2Side, log2Scale + 1)) continue;
    const degrees = modulo((angle * 180) / Math.PI + 180, 360) - 180;
    const logScale = log2Scale / LOG2_10;
    const decimalPlaces = Math.ceil(Math.max(-logScale, 0)) + 8;
    const view = {
      center: [fromFixed(c[0], bits, decimalPlaces), fromFixed(c[1], bits, decimalPlaces)] as const,
      zoom: fromLog10(Math.min(-logScale, LOG_ZOOM_RANGE[1])),
      // Adding 0 turns −0 into 0.
      rotation: Number(degrees.toFixed(1)) + 0,
      iterations: clamp(nucleus.period * PERIODS_ITERATED, 1000, MAX_ITERATIONS),
    };
    return { period: nucleus.period, size: fromLog10(logScale), view };
  }
  throw new Failure("No minibrot was found near there. Point closer to a filament, or raise the iterations.");
}

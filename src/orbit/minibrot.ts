import { Failure } from "../base/failure.ts";
import type { Family } from "../expression/family.ts";
import { formulaOf } from "../expression/formula.ts";
import { type Exact, type ExactPoint, timesPowerOfTen } from "../math/exact.ts";
import { fromFixed, toFixed } from "../math/fixed.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { clamp, modulo } from "../math/scalar.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import { logPixelStep, pointAt } from "../values/camera.ts";
import { LOG_ZOOM_RANGE, MAX_ITERATIONS } from "../values/kinds.ts";
import { type FixedPoint, log2Size, toFloatExpPoint } from "./family-step.ts";
import { findNucleus, likelyPeriods } from "./nucleus.ts";

/** Plain JSON. `view` is ready to be a scene, or the last keys of a dive. */
export interface Minibrot {
  readonly period: number;
  /** Against the whole set. */
  readonly size: Exact;
  readonly view: {
    readonly center: ExactPoint;
    readonly zoom: Exact;
    /** Shows it the way up that the whole set is. */
    readonly rotation: number;
    readonly iterations: number;
  };
}

/** Where to look. Plain JSON. */
export interface MinibrotSearch {
  readonly scene: Scene;
  readonly size: Size;
  /** Pixels from the middle of the picture. */
  readonly offset: Vector;
}

/** How near to the spot a minibrot is looked for first, as a share of the picture's shorter side. */
const REACH = 1 / 40;
const MOST_TRIES = 12;
/** Laps of its period that show a minibrot's outline sharply. */
const LAPS = 400;
const LOG2_10 = Math.log2(10);

function familyToSearch(scene: Scene): Family {
  const { family } = formulaOf(scene.formula);
  if (scene.mode !== "mandelbrot")
    throw new Failure('Minibrots are in the Mandelbrot set. Set "mode" to "mandelbrot".');
  if (!family || scene.start[0] !== 0 || scene.start[1] !== 0)
    throw new Failure('Minibrots can be found for z^n + c, the Burning Ship and the Tricorn, with a "start" of 0.');
  return family;
}

const rounded = (logValue: number): Exact =>
  timesPowerOfTen(Number((10 ** (logValue - Math.floor(logValue))).toFixed(3)), Math.floor(logValue));

/** The largest small copy of the set near a spot. May take seconds, so a page calls it in a worker. */
export function findMinibrot({ scene, size, offset }: MinibrotSearch): Minibrot {
  const family = familyToSearch(scene);
  const log2Side = logPixelStep(scene, size) * LOG2_10 + Math.log2(Math.min(size.width, size.height));
  const log2Reach = log2Side + Math.log2(REACH);
  // A minibrot is about the square of its distance in size.
  const bits = Math.ceil(192 - 2 * Math.min(log2Reach, 0));
  const [re, im] = pointAt(scene, size, offset);
  const spot: FixedPoint = [toFixed(re, bits), toFixed(im, bits)];

  let tries = 0;
  for (const period of likelyPeriods(family, spot, bits, log2Reach, iterationLimit(scene))) {
    if (++tries > MOST_TRIES) break;
    const nucleus = findNucleus(family, spot, bits, period);
    if (!nucleus?.isCopy) continue;
    const { c, log2Scale, angle } = nucleus;
    if (log2Size(toFloatExpPoint([c[0] - spot[0], c[1] - spot[1]], bits)) > Math.max(log2Side, log2Scale + 1)) continue;
    const logScale = log2Scale / LOG2_10;
    const places = Math.ceil(Math.max(-logScale, 0)) + 8;
    const view = {
      center: [fromFixed(c[0], bits, places), fromFixed(c[1], bits, places)] as const,
      zoom: rounded(Math.min(-logScale, LOG_ZOOM_RANGE[1])),
      rotation: Number((modulo((angle * 180) / Math.PI + 180, 360) - 180).toFixed(1)) + 0,
      iterations: clamp(nucleus.period * LAPS, 1000, MAX_ITERATIONS),
    };
    return { period: nucleus.period, size: rounded(logScale), view };
  }
  throw new Failure("No minibrot was found near there. Point closer to a filament, or raise the iterations.");
}

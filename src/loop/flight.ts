// The camera's part of an endless zoom: where it is centred, and how deep it begins.
import { highestPower } from "../expression/family.ts";
import { formulaOf } from "../expression/formula.ts";
import { evaluatePlane, planeOf } from "../expression/plane.ts";
import { argument, type Complex, modulus } from "../math/complex.ts";
import { type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import { fromFixed } from "../math/fixed.ts";
import type { Size } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { freeValues } from "../scene/fractal.ts";
import type { Scene } from "../scene/parameters.ts";
import { hasPlane } from "../scene/placement.ts";
import { precisionWarning } from "../scene/precision.ts";
import { LOG_ZOOM_RANGE } from "../values/kinds.ts";
import { type Dynamics, dynamicsOf, fixedOf, toComplex } from "./dynamics.ts";
import { compareRims, log2OverflowRadius, straighteningOf } from "./mismatch.ts";
import { describePoint, type RepellingPoint, solveLanding } from "./repelling-point.ts";
import { type Stride, strideOf } from "./stride.ts";

export interface Flight {
  /** The scene to fly into. Its plane may differ from the source's, and its camera with it. */
  readonly scene: Scene;
  readonly found: RepellingPoint;
  readonly stride: Stride;
  /** log₂ of the least and the greatest zoom at which the loop may begin. */
  readonly log2Zooms: readonly [number, number];
  /** The steps that orbits from the first picture's corners take to leave the cycle. */
  readonly cornerSteps: number;
  /** The pixels by which the first and the last picture may be out of register. */
  readonly pixelsOff: number;
  /** The point, with the digits that a zoom of 2^log2Zoom needs. */
  centerFor(log2Zoom: number): ExactPoint;
}

/** The zooms at which a scene can be drawn. */
interface DepthRange {
  readonly isDeep: boolean;
  allows(log2Zoom: number): boolean;
}

const LOG2_10 = Math.log2(10);
/** The most doublings that several repeats may add up to. Floats leave room for few. */
const MAX_DOUBLINGS = { deep: 14, floats: 3 };
/** The mismatch at which no one could see a shift, as a share of the picture's radius: 1/30 of a pixel at 1080p. */
const UNSEEN = 3e-5;
/** A mismatch up to this is in proportion to the picture's radius. */
const SMALL = 1e-2;
/** log₂ of the mismatch at which samples land on the same detail in both pictures, so that even their noise agrees. */
const LOG2_NOISELESS = -23;
/** log₂ of the relative size at which the small copies of the set round a Misiurewicz point are too small to see. */
const LOG2_SPECK = -10;
/** How far below the user's view a loop may begin, in doublings. */
const MAX_DESCENT = 640;
/** A disc of overflow round a pole is as easily seen as a shift of the whole picture by 2^−this of the disc's radius. */
const OVERFLOW_BITS = 4;
/** A straightening plane is used if it leaves less than this share of the error. */
const WORTHWHILE_SHARE = 0.7;

const radiusInPixels = ({ width, height }: Size): number => Math.hypot(width, height) / 2;
const log2RadiusAt = (log2Zoom: number, size: Size): number =>
  Math.log2((4 * radiusInPixels(size)) / Math.min(size.width, size.height)) - log2Zoom;

/** The shallowest zoom at which a loop closes, or else the zoom at which its two errors are least together. */
function bestDepth(dynamics: Dynamics, found: RepellingPoint, stride: Stride, size: Size, range: DepthRange) {
  const log2Overflow = found.isPole ? log2OverflowRadius(dynamics, found) - OVERFLOW_BITS : -Infinity;
  // The point itself is known only so well.
  const log2Unsure = Math.max(log2Overflow, dynamics.log2Accuracy - 4);
  const log2Viewed = log10(dynamics.scene.zoom) * LOG2_10;
  const isUnlimited = range.isDeep && dynamics.isExact;
  let best: { log2Zoom: number; error: number; steps: number } | undefined;
  let log2Zoom = isUnlimited ? log2Viewed : Math.min(log2Viewed, 4);
  while (range.allows(log2Zoom + stride.log2Zoom)) {
    const log2Radius = log2RadiusAt(log2Zoom, size);
    const { shift, blur, steps } = compareRims(dynamics, found, stride, log2Radius);
    const rounding = (range.isDeep ? 0 : blur) + 2 ** (log2Unsure - log2Radius + stride.log2Zoom);
    const error = shift + rounding;
    if (error < (best?.error ?? Infinity)) best = { log2Zoom, error, steps };
    if (isUnlimited ? error < UNSEEN : shift < SMALL && rounding > (best?.error ?? Infinity)) break;
    log2Zoom += isUnlimited ? clamp(Math.log2(shift / UNSEEN) / 2 || 8, 0.5, 8) : 0.5;
  }
  return best;
}

/** The doublings by which to begin deeper than where the mismatch is `shift`, for a formula at which depth is free. */
function extraDoublings({ mode, formula }: Scene, shift: number): number {
  // At a distance δ from a Misiurewicz point of zⁿ + c, copies of the set disturb discs of relative size δ^(1/n).
  const { families } = formulaOf(formula);
  const power = families && mode === "mandelbrot" ? highestPower(families) : 1;
  return Math.max(Math.log2(shift) - Math.min(LOG2_NOISELESS, LOG2_SPECK * power), 0);
}

/** The flight into a scene, round a point that is given with `roughBits` fractional bits. */
function flightInto(scene: Scene, rough: RepellingPoint, roughBits: number, size: Size): Flight | undefined {
  const log2Deepest = Math.min(Math.max(log10(scene.zoom) * LOG2_10, 0) + MAX_DESCENT, LOG_ZOOM_RANGE[1] * LOG2_10);
  const dynamics = dynamicsOf(scene, -log2Deepest - 64, rough.symmetry);
  const { bits } = dynamics;
  const widened = (part: bigint): bigint => part << BigInt(bits - roughBits);
  const point = solveLanding(dynamics, [widened(rough.point[0]), widened(rough.point[1])], rough);
  const found = point && describePoint(dynamics, point, rough);
  if (typeof found !== "object") return undefined;

  const centerFor = (log2Zoom: number): ExactPoint => {
    const places = Math.ceil(Math.max(log2Zoom, 0) / LOG2_10) + 9;
    return [fromFixed(found.point[0], bits, places), fromFixed(found.point[1], bits, places)];
  };
  const center = centerFor(0);
  const allows = (log2Zoom: number): boolean =>
    log2Zoom < log2Deepest &&
    !precisionWarning({ ...scene, center, zoom: timesPowerOfTen(1, log2Zoom / LOG2_10) }, size, "floats");
  const isDeep = allows(100);
  const stride = strideOf(found, MAX_DOUBLINGS[isDeep ? "deep" : "floats"]);
  const best = bestDepth(dynamics, found, stride, size, { isDeep, allows });
  if (!best) return undefined;
  const deepest = isDeep && dynamics.isExact ? log2Deepest - stride.log2Zoom : best.log2Zoom;
  const shallowest = Math.min(best.log2Zoom + extraDoublings(scene, best.error), deepest);
  return {
    scene,
    found,
    stride,
    log2Zooms: [shallowest, deepest],
    cornerSteps: best.steps + ((shallowest - best.log2Zoom) * stride.steps) / stride.log2Zoom,
    pixelsOff: best.error * radiusInPixels(size),
    centerFor,
  };
}

/**
 * The same flight without the scene's plane, which would keep it from zooming deep. So near to one point, a conformal
 * plane only moves, scales and turns the picture.
 */
function flightWithoutPlane({ scene, bits }: Dynamics, found: RepellingPoint, size: Size): Flight | undefined {
  const { point, perRe, perIm } = evaluatePlane(planeOf(scene.plane), freeValues(scene), toComplex(found.point, bits));
  const stretch = modulus(perRe);
  const isConformal = modulus([perIm[0] + perRe[1], perIm[1] - perRe[0]]) < 1e-9 * stretch;
  if (!isConformal) return undefined;
  const rotation = Number((scene.rotation + (argument(perRe) * 180) / Math.PI).toFixed(2));
  const flat = { ...scene, plane: "w", rotation, zoom: timesPowerOfTen(scene.zoom, -Math.log10(stretch)) };
  return flightInto(flat, { ...found, point: fixedOf(point, 0, bits) }, bits, size);
}

function printComplex([re, im]: Complex, digits: number): string {
  const print = (part: number): number => Number(part.toPrecision(digits));
  return `(${print(re)} ${im < 0 ? "-" : "+"} ${print(Math.abs(im))}i)`;
}

/** The flight through a plane that is bent, far too little to be seen, so that the picture repeats at a lesser depth. */
function straightenedFlight(dynamics: Dynamics, flight: Flight, size: Size): Flight | undefined {
  const { scene, found, stride, log2Zooms } = flight;
  const factor = straighteningOf(dynamics, found, stride, log2RadiusAt(log2Zooms[0] + 2, size));
  if (!(modulus(factor) < 1e9)) return undefined;
  const plane = `w + ${printComplex(factor, 5)}*(w - ${printComplex(toComplex(found.point, dynamics.bits), 12)})^2`;
  return flightInto({ ...scene, plane }, found, dynamics.bits, size);
}

/** Plans the loop that closes best round a point which was found with these dynamics. */
export function planFlight(dynamics: Dynamics, found: RepellingPoint, size: Size): Flight | undefined {
  const { scene } = dynamics;
  const flight =
    (hasPlane(scene) && flightWithoutPlane(dynamics, found, size)) || flightInto(scene, found, dynamics.bits, size);
  if (!flight || flight.pixelsOff < UNSEEN * radiusInPixels(size)) return flight;
  const flightDynamics = dynamicsOf(flight.scene, dynamics.log2Accuracy);
  if (flightDynamics.isExact || hasPlane(flight.scene) || !formulaOf(scene.formula).isAnalytic) return flight;
  const straightened = straightenedFlight(flightDynamics, flight, size);
  return straightened && straightened.pixelsOff < WORTHWHILE_SHARE * flight.pixelsOff ? straightened : flight;
}

// The camera's part of an endless zoom: how many of the picture's repeats make one loop, and how deep it begins.
import { itemAt } from "../base/lists.ts";
import { formulaOf } from "../expression/formula.ts";
import { evaluate, reduceTree } from "../expression/tree.ts";
import { type Complex, modulus, subtract } from "../math/complex.ts";
import { type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import { fromFixed } from "../math/fixed.ts";
import { log2Stretch, log2Sum } from "../math/floatexp-matrix.ts";
import type { Size } from "../math/geometry.ts";
import { clamp, modulo } from "../math/scalar.ts";
import type { FixedPoint } from "../orbit/family-step.ts";
import { freeValues } from "../scene/fractal.ts";
import { precisionWarning } from "../scene/precision.ts";
import { LOG_ZOOM_RANGE } from "../values/kinds.ts";
import { type Dynamics, dynamicsOf, moved, type OrbitPoint, orbitTo } from "./dynamics.ts";
import { ANY_ANGLE, log2SphericalDerivative, type RepellingPoint, solveLanding } from "./repelling-point.ts";

/** What changes from a loop's first picture to its last. */
export interface Stride {
  readonly log2Zoom: number;
  /** The change of `rotation`. */
  readonly degrees: number;
  /** The rise of the counts. */
  readonly steps: number;
}

export interface Flight {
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

const LOG2_10 = Math.log2(10);
/** A loop of several repeats is taken if that brings the turn down to this many degrees for each doubling of the zoom. */
const CALM_TURN = 25;
/** The most doublings that several repeats may add up to. Floats leave room for few. */
const MAX_DOUBLINGS = { deep: 14, floats: 3 };
/** The mismatch at which no one could see a seam, as a share of the picture's radius: 1/30 of a pixel at 1080p. */
const UNSEEN = 3e-5;
/** How far below the user's view a loop may begin, in doublings. */
const MAX_DESCENT = 400;
/** An orbit has left its cycle once a disc round the point has grown to 2 to this power. */
const LOG2_LEFT = -3;
const LOG2_FLOAT = { rounding: -25, largest: 126 };
/** A disc of overflow round a pole is as easily seen as a shift of the whole picture by 2^−this of the disc's radius. */
const OVERFLOW_BITS = 4;

/** The fewest repeats that double the zoom and turn calmly, or else the number that turns least. */
export function strideOf(
  { repeat, symmetry }: Pick<RepellingPoint, "repeat" | "symmetry">,
  maxDoublings: number,
): Stride {
  const sector = 360 / symmetry;
  const fewest = Math.ceil(1 / repeat.log2Zoom - 1e-9);
  const most = Math.max(Math.floor(maxDoublings / repeat.log2Zoom), fewest);
  const strides = Array.from({ length: most - fewest + 1 }, (_, index): Stride => {
    const repeats = fewest + index;
    const degrees = modulo((-repeats * repeat.radians * 180) / Math.PI + sector / 2, sector) - sector / 2;
    return { log2Zoom: repeats * repeat.log2Zoom, degrees, steps: repeats * repeat.steps };
  });
  const turnRate = ({ degrees, log2Zoom }: Stride): number => Math.abs(degrees) / log2Zoom;
  return (
    strides.find((each) => turnRate(each) <= CALM_TURN) ?? strides.reduce((a, b) => (turnRate(b) < turnRate(a) ? b : a))
  );
}

/** The orbit of a point at 2^log2Radius from the repelling point, until it has left the cycle. */
function departure(dynamics: Dynamics, found: RepellingPoint, start: FixedPoint, log2Radius: number): OrbitPoint[] {
  const orbit: OrbitPoint[] = [];
  const limit = found.preperiod + (found.repeat.steps * (64 - Math.min(log2Radius, 0))) / found.repeat.log2Zoom;
  for (const each of dynamics.orbitOf(start)) {
    const hasLanded = orbit.push(each) > found.preperiod;
    if (orbit.length > limit || (hasLanded && log2SphericalDerivative(each) + log2Radius > LOG2_LEFT)) break;
  }
  return orbit;
}

/**
 * Compares orbits from the rim of a loop's first picture with those from the same pixels of its last. `shift` is how far
 * the pictures are out of register, and `blur` how far floats' rounding moves a pixel, both as shares of the radius.
 */
function compareRims(dynamics: Dynamics, found: RepellingPoint, stride: Stride, log2Radius: number) {
  const { bits } = dynamics;
  const log2Inner = log2Radius - stride.log2Zoom;
  const rims = [0, 1, 2, 3, 4].map((index) => {
    const angle = ANY_ANGLE + 0.4 * Math.PI * index;
    const outer = departure(dynamics, found, moved(found.point, log2Radius, angle, bits), log2Radius);
    const innerStart = moved(found.point, log2Inner, angle + (stride.degrees * Math.PI) / 180, bits);
    const inner = outer.length > found.preperiod && orbitTo(dynamics, innerStart, outer.length - 1 + stride.steps);
    if (!inner) return { shift: Infinity, blur: 0, steps: 0 };
    const last = itemAt(outer, outer.length - 1);
    const gap = modulus(subtract(itemAt(inner, inner.length - 1).z, last.z));
    // Each step's rounding moves the pixel by the error over the derivative there.
    const log2Errors = inner.slice(1).map(({ z, byPoint }) => Math.log2(modulus(z)) - log2Stretch(byPoint));
    const log2Place = Math.log2(Math.hypot(...innerStart.map((part) => Number(part >> BigInt(bits - 64))))) - 64;
    const log2Error = log2Errors.reduce((all, each) => log2Sum(all, 2 * each), 2 * log2Place) / 2;
    return {
      shift: gap * 2 ** (-log2Stretch(last.byPoint) - log2Radius),
      blur: 2 ** (log2Error + LOG2_FLOAT.rounding - log2Inner),
      steps: outer.length,
    };
  });
  const largest = (name: "shift" | "blur" | "steps"): number => Math.max(...rims.map((rim) => rim[name]));
  return { shift: largest("shift"), blur: largest("blur"), steps: largest("steps") };
}

/** log₂ of the radius round a pole within which some part of the formula overflows a float. */
function log2OverflowRadius(dynamics: Dynamics, { point, preperiod, symmetry }: RepellingPoint): number {
  const { scene, bits } = dynamics;
  const log2Distance = -20;
  const z = orbitTo(dynamics, moved(point, log2Distance, ANY_ANGLE, bits), preperiod)?.at(-1)?.z;
  if (!z) return 0;
  const large: Complex = [1e6, 0];
  const values = { ...freeValues(scene), z: large, c: [1, 0], pixel: [1, 0] } as const;
  const largestPart = reduceTree<number>(formulaOf(scene.formula).tree, (node, operands) =>
    Math.max(modulus(evaluate(node, values)), ...operands),
  );
  const degree = Math.log(largestPart) / Math.log(large[0]);
  return log2Distance + (Math.log2(modulus(z)) - LOG2_FLOAT.largest / degree) / symmetry;
}

/**
 * Plans a loop round a point. The picture repeats only in the limit, so a formula that zooms deep begins where the
 * mismatch cannot be seen. Any other begins where the mismatch and floats' rounding are least together.
 */
export function planFlight(searched: Dynamics, rough: RepellingPoint, size: Size): Flight | undefined {
  const { scene } = searched;
  const log2Viewed = log10(scene.zoom) * LOG2_10;
  const log2Deepest = Math.max(log2Viewed, 0) + MAX_DESCENT;
  const dynamics = dynamicsOf(scene, -log2Deepest - rough.repeat.log2Zoom - 64);
  const { bits } = dynamics;
  const widened = (part: bigint): bigint => part << BigInt(bits - searched.bits);
  const point = solveLanding(dynamics, [widened(rough.point[0]), widened(rough.point[1])], rough);
  if (!point) return undefined;
  const found = { ...rough, point };

  const centerFor = (log2Zoom: number): ExactPoint => {
    const places = Math.ceil(Math.max(log2Zoom, 0) / LOG2_10) + 9;
    return [fromFixed(point[0], bits, places), fromFixed(point[1], bits, places)];
  };
  const center = centerFor(0);
  const canDraw = (log2Zoom: number): boolean =>
    log2Zoom / LOG2_10 < LOG_ZOOM_RANGE[1] &&
    !precisionWarning({ ...scene, center, zoom: timesPowerOfTen(1, log2Zoom / LOG2_10) }, size, "floats");
  const isDeep = canDraw(100);
  const stride = strideOf(found, MAX_DOUBLINGS[isDeep ? "deep" : "floats"]);
  const radiusInPixels = Math.hypot(size.width, size.height) / 2;
  const log2RadiusAtOne = Math.log2((4 * radiusInPixels) / Math.min(size.width, size.height));
  const log2Overflow = found.isPole ? log2OverflowRadius(dynamics, found) - OVERFLOW_BITS : -Infinity;
  // The point itself is known only so well.
  const log2Unsure = Math.max(log2Overflow, dynamics.log2Accuracy - 4);
  const canBeginDeep = isDeep && dynamics.isExact;

  let best: { log2Zoom: number; error: number; steps: number } | undefined;
  let log2Zoom = canBeginDeep ? log2Viewed : Math.min(log2Viewed, 4);
  while (log2Zoom < log2Deepest && canDraw(log2Zoom + stride.log2Zoom)) {
    const log2Radius = log2RadiusAtOne - log2Zoom;
    const { shift, blur, steps } = compareRims(dynamics, found, stride, log2Radius);
    const rounding = (isDeep ? 0 : blur) + 2 ** (log2Unsure - log2Radius + stride.log2Zoom);
    const error = shift + rounding;
    if (error < (best?.error ?? Infinity) || error < UNSEEN) best = { log2Zoom, error, steps };
    if ((error < UNSEEN && log2Zoom >= log2Viewed) || rounding > Math.max(best?.error ?? 1, UNSEEN)) break;
    log2Zoom += canBeginDeep ? clamp(Math.log2(shift / UNSEEN) / 2 || 8, 0.5, 8) : 0.5;
  }
  if (!best) return undefined;
  const log2Last = Math.min(log2Deepest, LOG_ZOOM_RANGE[1] * LOG2_10 - stride.log2Zoom);
  return {
    found,
    stride,
    log2Zooms: [best.log2Zoom, canBeginDeep ? log2Last : best.log2Zoom],
    cornerSteps: best.steps,
    pixelsOff: best.error * radiusInPixels,
    centerFor,
  };
}

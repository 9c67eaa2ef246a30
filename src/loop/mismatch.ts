// A picture repeats round a repelling point only in the limit, and floats end the zoom long before that for most formulas.
// These functions measure both errors.
import { itemAt } from "../base/lists.ts";
import { formulaOf } from "../expression/formula.ts";
import { evaluate, reduceTree } from "../expression/tree.ts";
import { add, type Complex, divide, modulus, multiply, polar, subtract } from "../math/complex.ts";
import { log2Stretch, log2Sum } from "../math/floatexp-matrix.ts";
import type { FixedPoint } from "../orbit/family-step.ts";
import { freeValues } from "../scene/fractal.ts";
import { type Dynamics, moved, type OrbitPoint, orbitTo } from "./dynamics.ts";
import { ANY_ANGLE, log2Length, log2SphericalDerivative, type RepellingPoint } from "./repelling-point.ts";
import type { Stride } from "./stride.ts";

export interface Mismatch {
  /** How far the first and the last picture are out of register, as a share of their radius. */
  readonly shift: number;
  /** How far floats' rounding moves a pixel of the last picture, in the same unit. */
  readonly blur: number;
  /** The steps that orbits from the first picture's rim take to leave the cycle. */
  readonly steps: number;
}

const RIM_ANGLES = [0, 1, 2, 3, 4].map((index) => ANY_ANGLE + 0.4 * Math.PI * index);
/** An orbit has left its cycle once a disc round the point has grown to 2 to this power. */
const LOG2_LEFT = -3;
const LOG2_FLOAT = { rounding: -25, largest: 126 };

const radiansOf = ({ degrees }: Stride): number => (degrees * Math.PI) / 180;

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

/** The orbits of one pixel in a loop's first picture and in its last, up to matching steps. */
function orbitPair(dynamics: Dynamics, found: RepellingPoint, stride: Stride, log2Radius: number, angle: number) {
  const { bits } = dynamics;
  const outer = departure(dynamics, found, moved(found.point, log2Radius, angle, bits), log2Radius);
  const innerStart = moved(found.point, log2Radius - stride.log2Zoom, angle + radiansOf(stride), bits);
  const inner = outer.length > found.preperiod && orbitTo(dynamics, innerStart, outer.length - 1 + stride.steps);
  if (!inner) return undefined;
  const last = itemAt(outer, outer.length - 1);
  return { inner, innerStart, last, steps: outer.length, gap: subtract(itemAt(inner, inner.length - 1).z, last.z) };
}

/** Compares the rim of a loop's first picture, whose radius is 2^log2Radius, with that of its last. */
export function compareRims(dynamics: Dynamics, found: RepellingPoint, stride: Stride, log2Radius: number): Mismatch {
  const rims = RIM_ANGLES.map((angle): Mismatch => {
    const pair = orbitPair(dynamics, found, stride, log2Radius, angle);
    if (!pair) return { shift: Infinity, blur: 0, steps: 0 };
    const { inner, innerStart, last, steps, gap } = pair;
    // Each step's rounding moves the pixel by the error over the derivative there.
    const log2Errors = inner.slice(1).map(({ z, byPoint }) => Math.log2(modulus(z)) - log2Stretch(byPoint));
    const log2Place = log2Length(innerStart, dynamics.bits);
    const log2Error = log2Errors.reduce((all, each) => log2Sum(all, 2 * each), 2 * log2Place) / 2;
    return {
      shift: modulus(gap) * 2 ** (-log2Stretch(last.byPoint) - log2Radius),
      blur: 2 ** (log2Error + LOG2_FLOAT.rounding - log2Radius + stride.log2Zoom),
      steps,
    };
  });
  const largest = (name: keyof Mismatch): number => Math.max(...rims.map((rim) => rim[name]));
  return { shift: largest("shift"), blur: largest("blur"), steps: largest("steps") };
}

/**
 * The A for which the plane w + A·(w − point)² cancels the mismatch's leading term, which is quadratic. It is the second
 * coefficient of the inverse of Koenigs's linearising map. The formula must be analytic.
 */
export function straighteningOf(
  dynamics: Dynamics,
  found: RepellingPoint,
  stride: Stride,
  log2Radius: number,
): Complex {
  const shrinkage = subtract([1, 0], polar(2 ** -stride.log2Zoom, radiansOf(stride)));
  const estimates = RIM_ANGLES.map((angle): Complex => {
    const pair = orbitPair(dynamics, found, stride, log2Radius, angle);
    if (!pair) return [0, 0];
    const { a, c, exponent } = pair.last.byPoint;
    const unit = multiply(multiply([a, c], shrinkage), polar(2 ** (exponent + 2 * log2Radius), 2 * angle));
    return divide(pair.gap, unit);
  });
  return divide(estimates.reduce(add), [estimates.length, 0]);
}

/** log₂ of the radius round a pole within which some part of the formula overflows a float. */
export function log2OverflowRadius(dynamics: Dynamics, { point, preperiod, symmetry }: RepellingPoint): number {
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

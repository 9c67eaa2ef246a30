// Finds nuclei: the centres of the set's hyperbolic components, where the critical orbit returns to 0. The estimates of
// size and of shape are those of Hunt and Ott (1997) and of Dolotin and Morozov (2008).
import { type Families, familyAt, highestPower } from "../expression/family.ts";
import { powerOfTwo } from "../math/fixed.ts";
import {
  compose,
  type FloatExpMatrix,
  floatExpMatrix,
  IDENTITY,
  inverse,
  log2Stretch,
  sum,
  ZERO_MATRIX,
} from "../math/floatexp-matrix.ts";
import { isConformal } from "./bla.ts";
import {
  type FixedPoint,
  fixedFold,
  fixedPower,
  fixedProduct,
  fixedStep,
  foldSigns,
  log2Size,
  stepMatrix,
  toFloatExpPoint,
} from "./family-step.ts";

export interface Nucleus {
  readonly c: FixedPoint;
  readonly period: number;
  /** log₂ of the component's size relative to the whole set. */
  readonly log2Scale: number;
  /** The component's rotation relative to the whole set, in radians. */
  readonly angle: number;
  /** Whether the component is a minibrot's cardioid, and not a bulb. The two are told apart only for z² + c. */
  readonly isCopy: boolean;
}

const LOG2_ESCAPED = 2;
const MAX_NEWTON_STEPS = 64;
/** log₂ of the step, relative to the component's size, at which Newton's method stops. */
const LOG2_ACCURACY = -40;

/**
 * The periods that may have a nucleus near c. First come those at which the image of a disc of radius 2^log2Radius
 * round c contains 0, in rising order. Then come those that need a wider disc, from the narrowest disc to the widest.
 * A hybrid's period is a whole number of rounds of its turns.
 */
export function* likelyPeriods(
  families: Families,
  c: FixedPoint,
  bits: number,
  log2Radius: number,
  limit: number,
): Generator<number> {
  const farther: number[] = [];
  let z: FixedPoint = [0n, 0n];
  let point = toFloatExpPoint(z, bits);
  let derivative = ZERO_MATRIX;
  let log2Nearest = Infinity;
  for (let period = 1; period <= limit; period++) {
    const family = familyAt(families, period - 1);
    derivative = sum(compose(stepMatrix(family, point), derivative), IDENTITY);
    z = fixedStep(family, z, c, BigInt(bits));
    point = toFloatExpPoint(z, bits);
    if (log2Size(point) > LOG2_ESCAPED) break;
    if (period % families.length !== 0) continue;
    const log2Distance = log2Size(point) - log2Stretch(derivative);
    if (log2Distance >= log2Nearest) continue;
    log2Nearest = log2Distance;
    if (log2Distance < log2Radius) yield period;
    else farther.unshift(period);
  }
  yield* farther;
}

/**
 * The correction that Newton's method subtracts from c to make z 0 after `period` iterations. Undefined if the orbit
 * escapes, or if the Jacobian is singular.
 */
function newtonStep(families: Families, c: FixedPoint, bits: number, period: number): FixedPoint | undefined {
  const shift = BigInt(bits);
  const one = 1n << shift;
  const isAnalytic = isConformal(families);
  const escapeRadius = 1n << (shift + 8n);
  let z: FixedPoint = [0n, 0n];
  // The derivatives of z by the real and the imaginary part of c.
  let byRe: FixedPoint = [0n, 0n];
  let byIm: FixedPoint = [0n, 0n];
  for (let step = 0; step < period; step++) {
    const family = familyAt(families, step);
    const power = BigInt(family.power);
    const [signX, signY] = foldSigns(family, z[0] < 0n, z[1] < 0n).map(BigInt) as [bigint, bigint];
    const derivative = fixedPower(fixedFold(family, z), family.power - 1, shift);
    const chainRule = ([x, y]: FixedPoint, ofC: FixedPoint): FixedPoint => {
      const [re, im] = fixedProduct(derivative, [signX * x, signY * y], shift);
      return [power * re + ofC[0], power * im + ofC[1]];
    };
    byRe = chainRule(byRe, [one, 0n]);
    byIm = isAnalytic ? [-byRe[1], byRe[0]] : chainRule(byIm, [0n, one]);
    z = fixedStep(family, z, c, shift);
    if (z.some((part) => part > escapeRadius || part < -escapeRadius)) return undefined;
  }
  const determinant = byRe[0] * byIm[1] - byIm[0] * byRe[1];
  if (determinant === 0n) return undefined;
  return [
    ((byIm[1] * z[0] - byIm[0] * z[1]) << shift) / determinant,
    ((byRe[0] * z[1] - byRe[1] * z[0]) << shift) / determinant,
  ];
}

const angleOf = ({ a, c }: FloatExpMatrix): number => Math.atan2(c, a);
/** log₂ of the geometric mean of a matrix's two singular values. */
const log2Mean = (matrix: FloatExpMatrix): number => (log2Stretch(matrix) + log2Stretch(matrix, -1)) / 2;
const twice = (matrix: FloatExpMatrix): FloatExpMatrix => ({ ...matrix, exponent: matrix.exponent + 1 });

/** The period, size and shape of the component whose nucleus is c. Its period is at most `maxPeriod`. */
function describeComponent(families: Families, c: FixedPoint, bits: number, maxPeriod: number): Nucleus {
  // The orbit starts at z₁ = c. `byZ` and `byC` are its derivatives by z₁ and by c, and `byCC` and `byCZ` the second
  // derivatives.
  let z = c;
  let byZ = IDENTITY;
  let byC = IDENTITY;
  let byCC = ZERO_MATRIX;
  let byCZ = ZERO_MATRIX;
  let period = 1;
  // The component is a copy of the set of the formula that is applied at 0.
  const { power } = familyAt(families, 0);
  const log2Scale = (): number => -log2Mean(byC) - log2Mean(byZ) / (power - 1);
  for (; period < maxPeriod; period++) {
    const point = toFloatExpPoint(z, bits);
    // An early return to 0 shows that the true period is a factor of `maxPeriod`.
    const isAtZero = log2Size(point) - log2Stretch(byC) < log2Scale() + LOG2_ACCURACY / 2;
    if (isAtZero && period % families.length === 0) break;
    const family = familyAt(families, period);
    const step = stepMatrix(family, point);
    byCC = sum(compose(step, byCC), twice(compose(byC, byC)));
    byCZ = sum(compose(step, byCZ), twice(compose(byC, byZ)));
    byC = sum(compose(step, byC), IDENTITY);
    byZ = compose(step, byZ);
    z = fixedStep(family, z, c, BigInt(bits));
  }
  const curvature = sum(compose(byCC, inverse(twice(byC))), compose(byCZ, inverse(byZ)));
  // The shape estimate is near 0 for a cardioid, and near 1 for a disc.
  const shape = compose(floatExpMatrix(-1, 0, 0, -1, 0), compose(curvature, inverse(compose(byC, byZ))));
  const isAnalytic = isConformal(families);
  const isQuadratic = isAnalytic && highestPower(families) === 2;
  return {
    c,
    period,
    log2Scale: log2Scale(),
    angle: isAnalytic ? -angleOf(byC) - angleOf(byZ) / (power - 1) : 0,
    isCopy: period > families.length && (!isQuadratic || shape.a * powerOfTwo(shape.exponent) < 0.5),
  };
}

/** The nucleus on which Newton's method converges from `start`, if any. Its period may be a factor of `period`. */
export function findNucleus(families: Families, start: FixedPoint, bits: number, period: number): Nucleus | undefined {
  let c = start;
  for (let round = 0; round < MAX_NEWTON_STEPS; round++) {
    const change = newtonStep(families, c, bits, period);
    if (!change) return undefined;
    c = [c[0] - change[0], c[1] - change[1]];
    const log2Change = log2Size(toFloatExpPoint(change, bits));
    // Measuring the component takes a whole orbit, so it waits until half of the bits have converged.
    if (log2Change > -bits / 2) continue;
    const nucleus = describeComponent(families, c, bits, period);
    if (log2Change < nucleus.log2Scale + LOG2_ACCURACY) return nucleus;
  }
  return undefined;
}

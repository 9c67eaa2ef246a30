// The centres of the set's components, where the orbit of 0 comes back to 0. The estimates of size and of shape are
// those of Hunt and Ott (1997) and of Dolotin and Morozov (2008).
import type { Family } from "../expression/family.ts";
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
  /** The component's size and turn against the whole set's. */
  readonly log2Scale: number;
  readonly angle: number;
  /** Not just a bulb on something larger. Only z² + c can tell. */
  readonly isCopy: boolean;
}

const LOG2_ESCAPED = 2;
const MOST_NEWTON_STEPS = 64;
/** Newton's method ends this far below a component's size. */
const LOG2_ACCURACY = -40;

/**
 * Periods that may have a nucleus near c: first each at which the image of a disc of radius 2^log2Near takes in 0,
 * lowest first; then, nearest first, those that took a wider disc.
 */
export function* likelyPeriods(
  family: Family,
  c: FixedPoint,
  bits: number,
  log2Near: number,

  limit: number,
): Generator<number> {
  const farther: number[] = [];
  let z: FixedPoint = [0n, 0n];
  let point = toFloatExpPoint(z, bits);
  let slope = ZERO_MATRIX;
  let least = Infinity;
  for (let period = 1; period <= limit; period++) {
    slope = sum(compose(stepMatrix(family, point), slope), IDENTITY);
    z = fixedStep(family, z, c, BigInt(bits));
    point = toFloatExpPoint(z, bits);
    if (log2Size(point) > LOG2_ESCAPED) break;
    const log2Distance = log2Size(point) - log2Stretch(slope);
    if (log2Distance >= least) continue;
    least = log2Distance;
    if (log2Distance < log2Near) yield period;
    else farther.unshift(period);
  }
  yield* farther;
}

/** What Newton's method takes from c, to make z 0 after `period` steps. Undefined if the orbit escapes. */
function newtonStep(family: Family, c: FixedPoint, bits: number, period: number): FixedPoint | undefined {
  const shift = BigInt(bits);
  const one = 1n << shift;
  const power = BigInt(family.power);
  const far = 1n << (shift + 8n);
  let [z, perX, perY]: [FixedPoint, FixedPoint, FixedPoint] = [
    [0n, 0n],
    [0n, 0n],
    [0n, 0n],
  ];
  for (let step = 0; step < period; step++) {
    const [signX, signY] = foldSigns(family, z[0] < 0n, z[1] < 0n).map(BigInt) as [bigint, bigint];
    const slope = fixedPower(fixedFold(family, z), family.power - 1, shift);
    const carry = ([x, y]: FixedPoint, more: FixedPoint): FixedPoint => {
      const [re, im] = fixedProduct(slope, [signX * x, signY * y], shift);
      return [power * re + more[0], power * im + more[1]];
    };
    perX = carry(perX, [one, 0n]);
    perY = isConformal(family) ? [-perX[1], perX[0]] : carry(perY, [0n, one]);
    z = fixedStep(family, z, c, shift);
    if (z.some((part) => part > far || part < -far)) return undefined;
  }
  const determinant = perX[0] * perY[1] - perY[0] * perX[1];
  if (determinant === 0n) return undefined;
  return [
    ((perY[1] * z[0] - perY[0] * z[1]) << shift) / determinant,
    ((perX[0] * z[1] - perX[1] * z[0]) << shift) / determinant,
  ];
}

const angleOf = ({ a, c }: FloatExpMatrix): number => Math.atan2(c, a);
const log2Mean = (matrix: FloatExpMatrix): number => (log2Stretch(matrix) + log2Stretch(matrix, -1)) / 2;
const twice = (matrix: FloatExpMatrix): FloatExpMatrix => ({ ...matrix, exponent: matrix.exponent + 1 });

/** The component round c, taken to be a nucleus of at most this period. */
function describe(family: Family, c: FixedPoint, bits: number, longest: number): Nucleus {
  // Derivatives of the orbit from z₁ = c on: by z₁, by c, and the second ones.
  let z = c;
  let byZ = IDENTITY;
  let byC = IDENTITY;
  let byCC = ZERO_MATRIX;
  let byCZ = ZERO_MATRIX;
  let period = 1;
  const log2Scale = (): number => -log2Mean(byC) - log2Mean(byZ) / (family.power - 1);
  for (; period < longest; period++) {
    const point = toFloatExpPoint(z, bits);
    if (log2Size(point) - log2Stretch(byC) < log2Scale() + LOG2_ACCURACY / 2) break;
    const step = stepMatrix(family, point);
    byCC = sum(compose(step, byCC), twice(compose(byC, byC)));
    byCZ = sum(compose(step, byCZ), twice(compose(byC, byZ)));
    byC = sum(compose(step, byC), IDENTITY);
    byZ = compose(step, byZ);
    z = fixedStep(family, z, c, BigInt(bits));
  }
  // Near 0 for a cardioid, and near 1 for a disc.
  const bending = sum(compose(byCC, inverse(twice(byC))), compose(byCZ, inverse(byZ)));
  const shape = compose(floatExpMatrix(-1, 0, 0, -1, 0), compose(bending, inverse(compose(byC, byZ))));
  const isPlain = isConformal(family);
  return {
    c,
    period,
    log2Scale: log2Scale(),
    angle: isPlain ? -angleOf(byC) - angleOf(byZ) / (family.power - 1) : 0,
    isCopy: period > 1 && (!isPlain || family.power > 2 || shape.a * powerOfTwo(shape.exponent) < 0.5),
  };
}

/** The nucleus to which Newton's method leads from `start`. Its period may be a factor of the one asked for. */
export function findNucleus(family: Family, start: FixedPoint, bits: number, period: number): Nucleus | undefined {
  let c = start;
  for (let round = 0; round < MOST_NEWTON_STEPS; round++) {
    const change = newtonStep(family, c, bits, period);
    if (!change) return undefined;
    c = [c[0] - change[0], c[1] - change[1]];
    const log2Change = log2Size(toFloatExpPoint(change, bits));
    // Each round doubles the digits, so no smaller change than this is worth the test.
    if (log2Change > -bits / 2) continue;
    const nucleus = describe(family, c, bits, period);
    if (log2Change < nucleus.log2Scale + LOG2_ACCURACY) return nucleus;
  }
  return undefined;
}

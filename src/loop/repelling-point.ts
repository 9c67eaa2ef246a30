// A point whose orbit lands on a repelling cycle. Near it, the picture is carried onto itself by the cycle's multiplier:
// exactly in the limit for a Julia set (Koenigs, 1884), and likewise at a Misiurewicz point (Tan Lei, 1990).
import { itemAt } from "../base/lists.ts";
import { formulaOf } from "../expression/formula.ts";
import { type Complex, divide, modulus, multiply, subtract } from "../math/complex.ts";
import {
  compose,
  type FloatExpMatrix,
  floatExpMatrix,
  IDENTITY,
  inverse,
  log2Stretch,
  sum,
} from "../math/floatexp-matrix.ts";
import { exponentOf, type FixedPoint, inUnits, log2Size, toFloatExpPoint } from "../orbit/family-step.ts";
import { converges } from "../scene/fractal.ts";
import { type Dynamics, fixedOf, minus, moved, type OrbitPoint, orbitTo } from "./dynamics.ts";

/** The equation z(preperiod + period) = z(preperiod), or for a pole z(preperiod) = ∞. */
export interface Landing {
  readonly preperiod: number;
  readonly period: number;
  /** Whether the cycle is the fixed point at infinity, which repels in Newton's method. */
  readonly isPole: boolean;
}

export interface RepellingPoint extends Landing {
  readonly point: FixedPoint;
  /** The order of the picture's rotational symmetry round the point: more than 1 if the orbit meets a critical point. */
  readonly symmetry: number;
  /** The smallest zoom and turn after which the picture repeats, and the steps by which its counts are then higher. */
  readonly repeat: { readonly log2Zoom: number; readonly radians: number; readonly steps: number };
}

const MAX_NEWTON_STEPS = 48;
const MAX_MULTIPLICITY = 32;
/** Round a cycle that repels less than this, the counts of a picture run into the hundreds of thousands. */
const MIN_LOG2_MULTIPLIER = 0.002;
/** The most by which a similarity's two singular values may differ, as log₂ of their ratio. */
const MAX_LOG2_SKEW = 1e-4;
/** A probe lies 2 to this power times the accuracy from a point: near enough to be linear, far enough to be measured. */
const PROBE_BITS = 12;
/** A direction in radians that lies along no axis of symmetry. */
export const ANY_ANGLE = 0.7;

const negated = ({ a, b, c, d, exponent }: FloatExpMatrix): FloatExpMatrix => ({
  a: -a,
  b: -b,
  c: -c,
  d: -d,
  exponent,
});
const productMatrix = ([re, im]: Complex): FloatExpMatrix => floatExpMatrix(re, -im, im, re, 0);
export const log2Length = (point: FixedPoint, bits: number): number => log2Size(toFloatExpPoint(point, bits));

/** log₂ of the derivative's size on the Riemann sphere, where infinity is a point like any other. */
export function log2SphericalDerivative({ z, byPoint }: OrbitPoint): number {
  return log2Stretch(byPoint) - Math.log2(1 + modulus(z) ** 2);
}

/** The value that is 0 where the orbit lands, and its derivative by the point. */
function residualOf(dynamics: Dynamics, point: FixedPoint, { preperiod, period, isPole }: Landing) {
  const orbit = orbitTo(dynamics, point, preperiod + (isPole ? 0 : period));
  if (!orbit) return undefined;
  const first = itemAt(orbit, preperiod);
  if (isPole) {
    const value = divide([1, 0], first.z);
    return { value, exponent: 0, slope: compose(negated(productMatrix(multiply(value, value))), first.byPoint) };
  }
  const last = itemAt(orbit, preperiod + period);
  const gap = toFloatExpPoint(minus(last.exact, first.exact), dynamics.bits);
  const exponent = exponentOf(gap);
  return { value: inUnits(gap, exponent), exponent, slope: sum(last.byPoint, negated(first.byPoint)) };
}

/** The correction of Newton's method. Undefined if the orbit ends, the derivative is singular, or the step is wild. */
function newtonStep(dynamics: Dynamics, point: FixedPoint, landing: Landing): FixedPoint | undefined {
  const residual = residualOf(dynamics, point, landing);
  if (!residual) return undefined;
  const [x, y] = residual.value;
  const { a, b, c, d, exponent } = inverse(residual.slope);
  const step: Complex = [a * x + b * y, c * x + d * y];
  const log2Unit = exponent + residual.exponent;
  if (!(Math.log2(modulus(step)) + log2Unit < 20)) return undefined;
  return log2Unit < -2 * dynamics.bits ? [0n, 0n] : fixedOf(step, log2Unit, dynamics.bits);
}

/** The ratio of two lengths, if it is near a whole number that could be a root's multiplicity. */
function wholeRatio(long: FixedPoint, short: FixedPoint, bits: number): number | undefined {
  const ratio = 2 ** (log2Length(long, bits) - log2Length(short, bits));
  const whole = Math.round(ratio);
  return whole >= 1 && whole <= MAX_MULTIPLICITY && Math.abs(ratio - whole) < 0.1 ? whole : undefined;
}

/**
 * The point that lands as described, by Newton's method from `start`. At a multiple root each correction falls short by
 * the multiplicity (Schröder, 1870), which two corrections in a row reveal.
 */
export function solveLanding(dynamics: Dynamics, start: FixedPoint, landing: Landing): FixedPoint | undefined {
  const { bits, log2Accuracy } = dynamics;
  let point = start;
  let last: { correction: FixedPoint; move: FixedPoint } | undefined;
  for (let round = 0; round < MAX_NEWTON_STEPS; round++) {
    // Exactly on a pole or a critical point there is no derivative.
    const correction =
      newtonStep(dynamics, point, landing) ??
      newtonStep(dynamics, moved(point, log2Accuracy - 2, ANY_ANGLE, bits), landing);
    if (!correction) return undefined;
    if (log2Length(correction, bits) < log2Accuracy) return minus(point, correction);
    const factor = BigInt((last && wholeRatio(last.move, minus(last.correction, correction), bits)) ?? 1);
    last = { correction, move: [factor * correction[0], factor * correction[1]] };
    point = minus(point, last.move);
  }
  return undefined;
}

/** The least preperiod and period of an orbit that is known to land within the given ones. */
function shortestLanding(dynamics: Dynamics, orbit: readonly OrbitPoint[], landing: Landing): Landing {
  const { bits, log2Accuracy, scene } = dynamics;
  const turns = formulaOf(scene.formula).turns.length;
  const returns = (from: number, steps: number): boolean => {
    const later = itemAt(orbit, from + steps);
    const log2Error = log2Accuracy + Math.max(log2Stretch(later.byPoint), 0) + 4;
    return log2Length(minus(later.exact, itemAt(orbit, from).exact), bits) < log2Error;
  };
  let period = turns;
  while (period < landing.period && (landing.period % period !== 0 || !returns(landing.preperiod, period)))
    period += turns;
  let { preperiod } = landing;
  while (preperiod > 0 && returns(preperiod - 1, period)) preperiod--;
  return { preperiod, period, isPole: false };
}

/** Whether the scene's escape test ends an orbit, or ends those beside it. */
function isEnded({ scene }: Dynamics, orbit: readonly OrbitPoint[]): boolean {
  return orbit.some(({ z }, step) => {
    const previous = orbit[step - 1];
    if (converges(scene) && previous && modulus(subtract(z, previous.z)) < 2 * scene.tolerance) return true;
    return scene.escape !== "converge" && modulus(z) > 0.999 * scene.bailout;
  });
}

/** The landing in its shortest form, and its cycle's multiplier. `probe` is a point just beside the one that lands. */
function cycleOf(dynamics: Dynamics, point: FixedPoint, probe: FixedPoint, landing: Landing) {
  const orbit = orbitTo(dynamics, landing.isPole ? probe : point, landing.preperiod + landing.period);
  if (!orbit || isEnded(dynamics, orbit)) return undefined;
  if (landing.isPole) {
    // An orbit stays huge for a while after a pole. The pole is the step that made it so.
    const isHuge = ({ z }: OrbitPoint): boolean => modulus(z) >= modulus(itemAt(orbit, landing.preperiod).z);
    const shortest = { ...landing, preperiod: orbit.findIndex(isHuge) };
    return { landing: shortest, multiplier: inverse(itemAt(orbit, landing.preperiod + 1).byPrevious) };
  }
  const shortest = shortestLanding(dynamics, orbit, landing);
  const cycle = orbit.slice(shortest.preperiod + 1, shortest.preperiod + shortest.period + 1);
  return { landing: shortest, multiplier: cycle.reduce((all, { byPrevious }) => compose(byPrevious, all), IDENTITY) };
}

const isSimilarity = (map: FloatExpMatrix): boolean =>
  map.a * map.d > map.b * map.c && log2Stretch(map) - log2Stretch(map, -1) < MAX_LOG2_SKEW;

/**
 * How the picture repeats round a point that lands. "skewed" tells that it repeats only under a map that is no zoom and
 * turn, and undefined that the cycle does not repel.
 */
export function describePoint(
  dynamics: Dynamics,
  point: FixedPoint,
  found: Landing,
): RepellingPoint | "skewed" | undefined {
  const { bits, log2Accuracy } = dynamics;
  const probe = moved(point, log2Accuracy + PROBE_BITS, ANY_ANGLE, bits);
  const cycle = cycleOf(dynamics, point, probe, found);
  if (!cycle || !(log2Stretch(cycle.multiplier) > MIN_LOG2_MULTIPLIER)) return undefined;
  const { landing, multiplier } = cycle;
  const correction = newtonStep(dynamics, probe, landing);
  const symmetry = correction && wholeRatio(minus(probe, point), correction, bits);
  const slope = residualOf(dynamics, probe, landing)?.slope;
  if (!symmetry || !slope) return undefined;
  // The multiplier as the picture's plane sees it. One that mirrors is a plain zoom when it is applied twice.
  const once = compose(inverse(slope), compose(multiplier, slope));
  const periods = isSimilarity(once) ? 1 : 2;
  const map = periods === 1 ? once : compose(once, once);
  if (!isSimilarity(map)) return "skewed";
  const repeat = {
    log2Zoom: log2Stretch(map) / symmetry,
    radians: Math.atan2(map.c, map.a) / symmetry,
    steps: periods * landing.period,
  };
  return { ...landing, point, symmetry, repeat };
}

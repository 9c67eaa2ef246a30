// Repelling points are dense in the edge of the set, so the nearest of all would be of no use. The search prefers those
// whose self-similar surroundings are large beside their distance from the spot: the centres of spirals and the
// junctions that a user points at.
import { itemAt } from "../base/lists.ts";
import { formulaOf } from "../expression/formula.ts";
import { isFinitePoint, modulus, subtract } from "../math/complex.ts";
import { toFixed } from "../math/fixed.ts";
import { log2Stretch, log2Sum } from "../math/floatexp-matrix.ts";
import type { FixedPoint } from "../orbit/family-step.ts";
import { converges } from "../scene/fractal.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Spot } from "../scene/spot.ts";
import { logPixelStep, pointAt } from "../values/camera.ts";
import { flatOffsetAt } from "../values/projection.ts";
import { type Dynamics, dynamicsOf, minus, moved, type OrbitPoint, orbitTo } from "./dynamics.ts";
import {
  ANY_ANGLE,
  describePoint,
  type Landing,
  log2Length,
  log2SphericalDerivative,
  type RepellingPoint,
  solveLanding,
} from "./repelling-point.ts";

/** The radii that are searched in turn, as shares of the picture's shorter side. */
const RADII = [1 / 40, 1 / 16, 1 / 8, 1 / 4, 1 / 2];
/** How well a user can point, as a share of the shorter side. Points within this distance count as equally near. */
const AIM = 1 / 1000;
/** A point within 2 to this power of the aim was given by its coordinates, and is preferred by as much. */
const LOG2_EXACT = -12;
const SEEDS_PER_RING = 8;
const LANDINGS_PER_SEED = 6;
/** The most pairs of steps that are compared in one orbit. */
const MAX_PAIRS = 4e6;
/** Until the search radius has grown to this along an orbit, doubles cannot tell how nearly the orbit returns. */
const LOG2_RESOLVED = -30;
/** Once the aim has grown to this, later steps belong to points whose surroundings are too small to see. */
const LOG2_SPREAD = 4;
/** A point is first located to this many bits more than the picture's side takes. */
const ACCURACY_BITS = 100;

/** The landings that Newton's method is likeliest to reach from a seed: the closest returns of the seed's orbit. */
function likelyLandings(dynamics: Dynamics, seed: FixedPoint, log2Radius: number, log2Aim: number): Landing[] {
  const { scene } = dynamics;
  const { turns, isAnalytic } = formulaOf(scene.formula);
  const limit = iterationLimit(scene);
  const orbit: OrbitPoint[] = [];
  for (const each of dynamics.orbitOf(seed)) {
    const previous = orbit.at(-1);
    if (converges(scene) && previous && modulus(subtract(each.z, previous.z)) < scene.tolerance) break;
    if (orbit.push(each) > limit || log2SphericalDerivative(each) + log2Aim > LOG2_SPREAD) break;
  }
  const steps = [...orbit.keys()].filter(
    (step) => step > 0 && log2Stretch(itemAt(orbit, step).byPoint) + log2Radius > LOG2_RESOLVED,
  );
  const maxPeriod = Math.max(MAX_PAIRS / steps.length, 64);
  const hasPoles = scene.escape === "converge" && isAnalytic && turns.length === 1;

  const ranked: { landing: Landing; cost: number }[] = [];
  let log2Expansion = -Infinity;
  for (const step of steps) {
    const last = itemAt(orbit, step);
    log2Expansion = Math.max(log2Expansion, log2SphericalDerivative(last));
    const log2Slope = log2Stretch(last.byPoint);
    const offer = (landing: Landing, log2Distance: number): void => {
      const cost = log2Sum(log2Distance, log2Aim) + log2Expansion;
      if (log2Distance < log2Radius + 1) ranked.push({ landing, cost });
    };
    let nearest = { period: 0, gap: Infinity };
    for (let period = turns.length; period <= Math.min(step, maxPeriod); period += turns.length) {
      const { z } = itemAt(orbit, step - period);
      const gap = Math.abs(last.z[0] - z[0]) + Math.abs(last.z[1] - z[1]) + Number.EPSILON;
      // An orbit that is leaving a cycle is about as near to its z of any number of periods before.
      if (gap < 0.9 * nearest.gap) nearest = { period, gap };
    }
    const { period, gap } = nearest;
    offer({ preperiod: step - period, period, isPole: false }, Math.log2(gap) - log2Slope);
    if (hasPoles && modulus(last.z) > 4 * modulus(itemAt(orbit, step - 1).z))
      offer({ preperiod: step, period: 1, isPole: true }, Math.log2(modulus(last.z)) - log2Slope);
  }
  // The steps that an orbit spends near one cycle all lead to one point, so each period is tried only twice.
  const tries = new Map<number, number>();
  const isWanted = ({ period, isPole }: Landing): boolean => {
    const key = isPole ? 0 : period;
    tries.set(key, (tries.get(key) ?? 0) + 1);
    return (tries.get(key) ?? 0) <= 2;
  };
  const landings = ranked.sort((a, b) => a.cost - b.cost).map(({ landing }) => landing);
  return landings.filter(isWanted).slice(0, LANDINGS_PER_SEED);
}

export interface Finds {
  readonly dynamics: Dynamics;
  /** The best comes first. */
  readonly points: readonly RepellingPoint[];
  /** Whether there was also a point round which the picture repeats only with a skew. */
  readonly sawSkewed: boolean;
}

/** Yields the repelling points within each of several distances of a spot, from the least distance on. */
export function* searchAround({ scene, size, offset }: Spot): Generator<Finds> {
  const log2Side = logPixelStep(scene, size) * Math.log2(10) + Math.log2(Math.min(size.width, size.height));
  const log2Aim = log2Side + Math.log2(AIM);
  const dynamics = dynamicsOf(scene, Math.min(log2Side, 0) - ACCURACY_BITS);
  const { bits, log2Accuracy } = dynamics;
  const flatOffset = flatOffsetAt(scene, size, offset);
  if (!flatOffset || !isFinitePoint(flatOffset)) return;
  const [re, im] = pointAt(scene, size, flatOffset);
  const target: FixedPoint = [toFixed(re, bits), toFixed(im, bits)];
  const seen: FixedPoint[] = [];
  let waiting: { found: RepellingPoint; log2Distance: number; cost: number }[] = [];
  let sawSkewed = false;

  const consider = (seed: FixedPoint, landing: Landing): void => {
    const point = solveLanding(dynamics, seed, landing);
    if (!point || seen.some((other) => log2Length(minus(point, other), bits) < log2Accuracy + 8)) return;
    const log2Distance = log2Length(minus(point, target), bits);
    if (log2Distance > log2Side) return;
    seen.push(point);
    const found = describePoint(dynamics, point, landing);
    if (found === "skewed") sawSkewed = true;
    if (typeof found !== "object") return;
    // The largest derivative up to the cycle's first return is about the reciprocal of the size of the point's surroundings.
    const beside = moved(point, log2Aim, ANY_ANGLE, bits);
    const firstReturn = found.preperiod + found.period;
    const orbit = orbitTo(dynamics, beside, firstReturn) ?? orbitTo(dynamics, point, firstReturn);
    if (!orbit) return;
    const log2Expansion = orbit.reduce((most, each) => Math.max(most, log2SphericalDerivative(each)), -Infinity);
    const isMeant = log2Distance < log2Aim + LOG2_EXACT;
    const cost = log2Sum(log2Distance, log2Aim) + log2Expansion + (isMeant ? LOG2_EXACT : 0);
    waiting.push({ found, log2Distance, cost });
  };

  for (const [ring, share] of RADII.entries()) {
    const log2Radius = log2Side + Math.log2(share);
    const seeds = Array.from({ length: SEEDS_PER_RING }, (_, index) =>
      moved(target, log2Radius - 0.5, ANY_ANGLE * (ring + 1) + (2 * Math.PI * index) / SEEDS_PER_RING, bits),
    );
    // The spot itself is often a critical point, such as 0, where the derivative says nothing.
    if (ring === 0) seeds.unshift(moved(target, log2Aim - 4, ANY_ANGLE, bits));
    for (const seed of seeds)
      for (const landing of likelyLandings(dynamics, seed, log2Radius, log2Aim)) consider(seed, landing);
    const within = waiting.filter(({ log2Distance }) => log2Distance <= log2Radius);
    waiting = waiting.filter((each) => !within.includes(each));
    yield { dynamics, points: within.sort((a, b) => a.cost - b.cost).map(({ found }) => found), sawSkewed };
  }
}

import { add, type Exact, type ExactPoint, log10, subtract, timesPowerOfTen } from "../../math/exact.ts";
import type { Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { progress } from "../model/ease.ts";
import type { IntervalPosition, KeyInterval } from "./key-interval.ts";
import { bend, rounded, tangentWeights, withinKeys } from "./spline.ts";

type Leg = KeyInterval<ExactPoint>;

/** log₁₀ of the zoom at any time. */
export type Depth = (time: number) => number;

function logLength({ from, to }: Leg): number {
  return Math.max(log10(subtract(to[0], from[0])), log10(subtract(to[1], from[1])));
}

/** A leg's change in units of 10^logUnit, kept within what doubles can square. */
function changeIn({ from, to }: Leg, logUnit: number): Vector {
  const part = (axis: 0 | 1): number =>
    clamp(Number(timesPowerOfTen(subtract(to[axis], from[axis]), -logUnit)), -1e100, 1e100);
  return [part(0), part(1)];
}

/** anchor + share·10^logScale·(other − anchor) + swerve·10^logUnit, keeping every digit of the anchor. */
function place(
  anchor: ExactPoint,
  other: ExactPoint,
  share: number,
  logScale: number,
  swerve: Vector,
  logUnit: number,
): ExactPoint {
  const part = (axis: 0 | 1): Exact => {
    const span = subtract(other[axis], anchor[axis]);
    const along = timesPowerOfTen(share < 0 ? subtract(0, span) : span, Math.log10(Math.abs(share)) + logScale);
    const sum = add(add(anchor[axis], along), timesPowerOfTen(swerve[axis], logUnit));
    // Between two doubles, digits far below the size of the move would only be noise.
    const doubleSuffices =
      typeof anchor[axis] === "number" &&
      typeof other[axis] === "number" &&
      Math.min(logUnit, log10(span) + logScale) > -6;
    return doubleSuffices ? Number(sum) : sum;
  };
  return [part(0), part(1)];
}

/** A point moving through the plane. */
export function pointBetween(between: IntervalPosition<ExactPoint>): ExactPoint {
  const { interval, fraction } = between;
  const logUnit = logLength(interval);
  if (logUnit === -Infinity) return interval.from;
  const swerve = bend(between, (leg) => changeIn(leg, logUnit), rounded);
  return place(interval.from, interval.to, progress(interval.ease, fraction), 0, swerve, logUnit);
}

function depthsOf({ start, seconds }: Leg, depth: Depth): Vector {
  return [depth(start), depth(start + seconds)];
}

/** A leg's change as it shows on the screen at its shallower end, in units of 1/zoom. */
function screenChange(leg: Leg, depth: Depth): Vector {
  return changeIn(leg, -Math.min(...depthsOf(leg, depth)));
}

/**
 * At its shallow end, a leg that zooms about an off-centre target carries the centre sideways. The spline on the other
 * side of that key takes up the same velocity over the last e-fold of zoom, or the picture would jerk there.
 */
function carriedDrift(neighbor: Leg | undefined, sharedEnd: 0 | 1, depth: Depth, secondsAway: number): Vector {
  if (!neighbor || neighbor.ease === "step") return [0, 0];
  const depths = depthsOf(neighbor, depth);
  if (depths[sharedEnd] >= depths[sharedEnd === 0 ? 1 : 0]) return [0, 0];
  const key = neighbor.start + sharedEnd * neighbor.seconds;
  const nudge = neighbor.seconds * 1e-6;
  const rate = Math.max(((depth(key + (sharedEnd === 0 ? nudge : -nudge)) - depths[sharedEnd]) * Math.LN10) / nudge, 0);
  const [x, y] = screenChange(neighbor, depth);
  const weight = rate * Math.exp(-rate * secondsAway);
  return [x * weight, y * weight];
}

/**
 * The camera's centre. What is eased is the place on the screen of the deeper of the two keys, from where it first shows
 * to the middle, so the target of a dive stays in view whatever the zoom does on the way.
 */
export function centerBetween(between: IntervalPosition<ExactPoint>, depth: Depth): ExactPoint {
  const { interval, before, after, fraction } = between;
  if (logLength(interval) === -Infinity) return interval.from;
  const [first, last] = depthsOf(interval, depth);
  const shallowest = Math.min(first, last);
  const now = clamp(depth(interval.start + fraction * interval.seconds), shallowest, Math.max(first, last));

  let swerve = bend(between, (leg) => screenChange(leg, depth), withinKeys);
  if (interval.ease === "spline") {
    const [early, late] = tangentWeights(between);
    const leaving = carriedDrift(before, 1, depth, fraction * interval.seconds);
    const arriving = carriedDrift(after, 0, depth, (1 - fraction) * interval.seconds);
    swerve = [swerve[0] + leaving[0] * early + arriving[0] * late, swerve[1] + leaving[1] * early + arriving[1] * late];
  }

  const done = progress(interval.ease, fraction);
  return last > first
    ? place(interval.to, interval.from, 1 - done, shallowest - now, swerve, -now)
    : place(interval.from, interval.to, done, shallowest - now, swerve, -now);
}

// The "spline" ease: a cubic Hermite spline, written as a smoothstep between the keys plus the terms of the two
// tangents.
import type { Vector } from "../../math/geometry.ts";
import { slopeAtEnd } from "../model/ease.ts";
import type { IntervalPosition, KeyInterval } from "./key-interval.ts";

/** An interval's displacement, in whatever unit the caller works in. A scalar leaves the second component 0. */
export type Displacement<T> = (interval: KeyInterval<T>) => Vector;

/** Limits the tangent at a key, given the mean velocities of the intervals on either side. */
export type TangentLimiter = (tangent: Vector, incoming: Vector, outgoing: Vector) => Vector;

/** A cubic is monotone while its tangents are within 3 times its mean slope (Fritsch and Carlson, 1980). */
const MONOTONE_BOUND = 3;

/** Limits each component so that it never overshoots its keys. */
export const limitToMonotone: TangentLimiter = (tangent, incoming, outgoing) => {
  const part = (axis: 0 | 1): number => {
    const direction = Math.sign(tangent[axis]);
    if (Math.sign(incoming[axis]) !== direction || Math.sign(outgoing[axis]) !== direction) return 0;
    const bound = MONOTONE_BOUND * Math.min(Math.abs(incoming[axis]), Math.abs(outgoing[axis]));
    return direction * Math.min(Math.abs(tangent[axis]), bound);
  };
  return [part(0), part(1)];
};

/**
 * Limits only the speed, so that a path rounds its corners, but comes to rest beside a hold and makes no loop beside a
 * short interval.
 */
export const limitSpeed: TangentLimiter = (tangent, incoming, outgoing) => {
  const bound = MONOTONE_BOUND * Math.min(Math.hypot(...incoming), Math.hypot(...outgoing));
  const speed = Math.hypot(...tangent);
  return speed > bound ? [(tangent[0] * bound) / speed, (tangent[1] * bound) / speed] : tangent;
};

/**
 * The velocity at the key between two intervals, of which at least one is a spline. It is 0 at either end of a track.
 */
function tangentBetween<T>(
  incoming: KeyInterval<T> | undefined,
  outgoing: KeyInterval<T> | undefined,
  displacement: Displacement<T>,
  limit: TangentLimiter,
): Vector {
  if (!incoming || !outgoing) return [0, 0];
  const velocity = (interval: KeyInterval<T>): Vector => {
    const [x, y] = displacement(interval);
    return [x / interval.seconds, y / interval.seconds];
  };
  const a = velocity(incoming);
  const b = velocity(outgoing);
  const share = outgoing.seconds / (incoming.seconds + outgoing.seconds);
  // Between two splines, the tangent is the slope of the parabola through the three keys. Next to another ease, it is
  // that ease's slope.
  let weightA = share;
  let weightB = 1 - share;
  if (incoming.ease !== "spline") {
    weightA = slopeAtEnd(incoming.ease, 1);
    weightB = 0;
  }
  if (outgoing.ease !== "spline") {
    weightA = 0;
    weightB = slopeAtEnd(outgoing.ease, 0);
  }
  return limit([a[0] * weightA + b[0] * weightB, a[1] * weightA + b[1] * weightB], a, b);
}

/** The Hermite basis functions of the tangents at an interval's first and last key, in seconds. */
export function tangentWeights<T>({ interval, fraction: u }: IntervalPosition<T>): Vector {
  return [interval.seconds * u * (1 - u) ** 2, -interval.seconds * u * u * (1 - u)];
}

/** The offset that the tangents add to a spline's smoothstep. It is 0 for any other ease. */
export function tangentOffset<T>(
  position: IntervalPosition<T>,
  displacement: Displacement<T>,
  limit: TangentLimiter,
): Vector {
  const { interval, before, after } = position;
  if (interval.ease !== "spline") return [0, 0];
  const startTangent = tangentBetween(before, interval, displacement, limit);
  const endTangent = tangentBetween(interval, after, displacement, limit);
  const [startWeight, endWeight] = tangentWeights(position);
  return [
    startTangent[0] * startWeight + endTangent[0] * endWeight,
    startTangent[1] * startWeight + endTangent[1] * endWeight,
  ];
}

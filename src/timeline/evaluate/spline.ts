import type { Vector } from "../../math/geometry.ts";
import { slopeAtEnd } from "../model/ease.ts";
import type { IntervalPosition, KeyInterval } from "./key-interval.ts";

/** How far a stretch moves, in whatever unit the caller works in. Scalars leave the second part 0. */
export type Change<T> = (interval: KeyInterval<T>) => Vector;

/** Bounds the tangent at a key, given the mean velocities of the stretches on either side. */
export type TangentLimiter = (tangent: Vector, incoming: Vector, outgoing: Vector) => Vector;

/** A cubic is monotone while its tangents are within 3 times its mean slope (Fritsch and Carlson, 1980). */
const MONOTONE_BOUND = 3;

/** Neither part overshoots its keys. */
export const withinKeys: TangentLimiter = (tangent, incoming, outgoing) => {
  const part = (axis: 0 | 1): number => {
    const direction = Math.sign(tangent[axis]);
    if (Math.sign(incoming[axis]) !== direction || Math.sign(outgoing[axis]) !== direction) return 0;
    const bound = MONOTONE_BOUND * Math.min(Math.abs(incoming[axis]), Math.abs(outgoing[axis]));
    return direction * Math.min(Math.abs(tangent[axis]), bound);
  };
  return [part(0), part(1)];
};

/** A path rounds its corners, but comes to rest beside a hold, and does not loop beside a short stretch. */
export const rounded: TangentLimiter = (tangent, incoming, outgoing) => {
  const bound = MONOTONE_BOUND * Math.min(Math.hypot(...incoming), Math.hypot(...outgoing));
  const speed = Math.hypot(...tangent);
  return speed > bound ? [(tangent[0] * bound) / speed, (tangent[1] * bound) / speed] : tangent;
};

/** Velocity through the key between two stretches, of which at least one is a spline. At rest where a track ends. */
function tangentBetween<T>(
  incoming: KeyInterval<T> | undefined,
  outgoing: KeyInterval<T> | undefined,
  change: Change<T>,
  limit: TangentLimiter,
): Vector {
  if (!incoming || !outgoing) return [0, 0];
  const velocity = (interval: KeyInterval<T>): Vector => {
    const [x, y] = change(interval);
    return [x / interval.seconds, y / interval.seconds];
  };
  const a = velocity(incoming);
  const b = velocity(outgoing);
  const share = outgoing.seconds / (incoming.seconds + outgoing.seconds);
  // Between two splines, the slope of the parabola through the three keys. Beside another ease, that ease's own.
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

/** Seconds by which the velocities at a stretch's first and last key displace it: the Hermite tangent basis. */
export function tangentWeights<T>({ interval, fraction: u }: IntervalPosition<T>): Vector {
  return [interval.seconds * u * (1 - u) ** 2, -interval.seconds * u * u * (1 - u)];
}

/** What the tangents at its keys add to a spline's smoothstep. Nothing for any other ease. */
export function bend<T>(between: IntervalPosition<T>, change: Change<T>, limit: TangentLimiter): Vector {
  const { interval, before, after } = between;
  if (interval.ease !== "spline") return [0, 0];
  const leaving = tangentBetween(before, interval, change, limit);
  const arriving = tangentBetween(interval, after, change, limit);
  const [early, late] = tangentWeights(between);
  return [leaving[0] * early + arriving[0] * late, leaving[1] * early + arriving[1] * late];
}

// Interpolates points whose coordinates may have thousands of digits. Only offsets from a key are computed in doubles.
import { add, type Exact, type ExactPoint, log10, subtract, timesPowerOfTen } from "../../math/exact.ts";
import type { Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { progress } from "../model/ease.ts";
import type { IntervalPosition, KeyInterval } from "./key-interval.ts";
import { limitSpeed, limitToMonotone, tangentOffset, tangentWeights } from "./spline.ts";

type PointInterval = KeyInterval<ExactPoint>;

/** log₁₀ of the zoom at any time. */
export type LogZoomAt = (time: number) => number;

/** log₁₀ of the distance that an interval covers, along the axis on which it moves further. */
function logLength({ from, to }: PointInterval): number {
  return Math.max(log10(subtract(to[0], from[0])), log10(subtract(to[1], from[1])));
}

/** An interval's displacement in units of 10^logUnit, clamped so that its square fits in a double. */
function displacement({ from, to }: PointInterval, logUnit: number): Vector {
  const part = (axis: 0 | 1): number =>
    clamp(Number(timesPowerOfTen(subtract(to[axis], from[axis]), -logUnit)), -1e100, 1e100);
  return [part(0), part(1)];
}

/** anchor + share·10^logScale·(other − anchor) + offset·10^logUnit, keeping every digit of the anchor. */
function offsetFrom(
  anchor: ExactPoint,
  other: ExactPoint,
  share: number,
  logScale: number,
  offset: Vector,
  logUnit: number,
): ExactPoint {
  const part = (axis: 0 | 1): Exact => {
    const delta = subtract(other[axis], anchor[axis]);
    const along = timesPowerOfTen(share < 0 ? subtract(0, delta) : delta, Math.log10(Math.abs(share)) + logScale);
    const sum = add(add(anchor[axis], along), timesPowerOfTen(offset[axis], logUnit));
    // Between two doubles, digits far below the size of the move would only be noise.
    const doubleSuffices =
      typeof anchor[axis] === "number" &&
      typeof other[axis] === "number" &&
      Math.min(logUnit, log10(delta) + logScale) > -6;
    return doubleSuffices ? Number(sum) : sum;
  };
  return [part(0), part(1)];
}

/** A point between two keys, moving through the complex plane. */
export function pointBetween(position: IntervalPosition<ExactPoint>): ExactPoint {
  const { interval, fraction } = position;
  const logUnit = logLength(interval);
  if (logUnit === -Infinity) return interval.from;
  const offset = tangentOffset(position, (each) => displacement(each, logUnit), limitSpeed);
  return offsetFrom(interval.from, interval.to, progress(interval.ease, fraction), 0, offset, logUnit);
}

function logZoomsAtEnds({ start, seconds }: PointInterval, logZoomAt: LogZoomAt): Vector {
  return [logZoomAt(start), logZoomAt(start + seconds)];
}

/** An interval's displacement as it appears on the screen at the less zoomed end, in units of 1/zoom. */
function screenDisplacement(interval: PointInterval, logZoomAt: LogZoomAt): Vector {
  return displacement(interval, -Math.min(...logZoomsAtEnds(interval, logZoomAt)));
}

/**
 * The sideways velocity that a spline inherits from a neighbouring interval which zooms towards an off-centre target.
 * Such an interval moves the centre at its less zoomed end. The spline on the other side of that key must match the
 * velocity, or the picture would jerk at the key. The velocity decays over the time of one e-fold of zoom.
 */
function inheritedVelocity(
  neighbor: PointInterval | undefined,
  sharedEnd: 0 | 1,
  logZoomAt: LogZoomAt,
  secondsAway: number,
): Vector {
  if (!neighbor || neighbor.ease === "step") return [0, 0];
  const logZooms = logZoomsAtEnds(neighbor, logZoomAt);
  if (logZooms[sharedEnd] >= logZooms[sharedEnd === 0 ? 1 : 0]) return [0, 0];
  const key = neighbor.start + sharedEnd * neighbor.seconds;
  const epsilon = neighbor.seconds * 1e-6;
  const logZoomInside = logZoomAt(key + (sharedEnd === 0 ? epsilon : -epsilon));
  const eFoldsPerSecond = Math.max(((logZoomInside - logZooms[sharedEnd]) * Math.LN10) / epsilon, 0);
  const [x, y] = screenDisplacement(neighbor, logZoomAt);
  const weight = eFoldsPerSecond * Math.exp(-eFoldsPerSecond * secondsAway);
  return [x * weight, y * weight];
}

/**
 * The camera's centre between two keys. The ease applies to the screen position of the deeper key's centre, which moves
 * from where it first appears to the middle. So the target of a dive stays in view whatever the zoom does on the way.
 */
export function centerBetween(position: IntervalPosition<ExactPoint>, logZoomAt: LogZoomAt): ExactPoint {
  const { interval, before, after, fraction } = position;
  if (logLength(interval) === -Infinity) return interval.from;
  const [first, last] = logZoomsAtEnds(interval, logZoomAt);
  const shallowest = Math.min(first, last);
  const logZoom = clamp(logZoomAt(interval.start + fraction * interval.seconds), shallowest, Math.max(first, last));

  let offset = tangentOffset(position, (each) => screenDisplacement(each, logZoomAt), limitToMonotone);
  if (interval.ease === "spline") {
    const [startWeight, endWeight] = tangentWeights(position);
    const startVelocity = inheritedVelocity(before, 1, logZoomAt, fraction * interval.seconds);
    const endVelocity = inheritedVelocity(after, 0, logZoomAt, (1 - fraction) * interval.seconds);
    offset = [
      offset[0] + startVelocity[0] * startWeight + endVelocity[0] * endWeight,
      offset[1] + startVelocity[1] * startWeight + endVelocity[1] * endWeight,
    ];
  }

  const eased = progress(interval.ease, fraction);
  return last > first
    ? offsetFrom(interval.to, interval.from, 1 - eased, shallowest - logZoom, offset, -logZoom)
    : offsetFrom(interval.from, interval.to, eased, shallowest - logZoom, offset, -logZoom);
}

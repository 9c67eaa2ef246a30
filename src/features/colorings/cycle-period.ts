// The side of cycle-period.glsl that runs on a reference orbit. A BLA summary is the angle of the run's nearest pass to 0,
// log₂ of its size, the step of the last visit there, and the steps since the visit before, or 0 if there was none.
import type { BlaSummary, ReferencePoint } from "./orbit-statistic.ts";

/** A z is back at the anchor if it is within this share of the anchor's size. */
const RETURN_TOLERANCE = 0.02;
/** A z takes the anchor's place if it is less than this share of its size. */
const CLEARLY_NEARER = 0.9;

export const CYCLE_DEFINES = { RETURN_TOLERANCE, CLEARLY_NEARER };

/** The summary of the step that leaves a point. Where a run ends, a pixel may be much further from 0 than the reference. */
export function summaryOfVisit({ angle, log2Size }: ReferencePoint): number[] {
  return [angle, Math.max(log2Size, -1e9), 0, 0];
}

export function joinVisits(first: BlaSummary, second: BlaSummary): readonly number[] {
  const [firstAngle = 0, firstSize = 0, firstStep = 0] = first.values;
  const [angle = 0, size = 0, stepInSecond = 0, period = 0] = second.values;
  const step = first.steps + stepInSecond;
  const ratio = 2 ** (size - firstSize);
  const gap = Math.hypot(ratio * Math.cos(angle - firstAngle) - 1, ratio * Math.sin(angle - firstAngle));
  if (gap < RETURN_TOLERANCE) return [angle, size, step, period || step - firstStep];
  return ratio < CLEARLY_NEARER ? [angle, size, step, period] : first.values;
}

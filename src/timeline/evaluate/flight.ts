// The "fly" ease: the camera's optimal path between two views, after van Wijk and Nuij, "Smooth and efficient zooming
// and panning", 2003. Widths and distances are natural logarithms, since the ratio of two views' widths can exceed the
// range of doubles.
import { add, type Exact, type ExactPoint, log10, subtract, timesPowerOfTen } from "../../math/exact.ts";
import { clamp, mix } from "../../math/scalar.ts";
import { LOG_ZOOM_RANGE } from "../../values/kinds.ts";
import { progress } from "../model/ease.ts";
import type { IntervalPosition } from "./key-interval.ts";
import type { LogZoomAt } from "./point-path.ts";

/** ρ², the paper's trade-off between zooming and panning. */
const RHO_SQUARED = 2;
/** A view's shorter side is 4/zoom. */
const LOG_SIDE = Math.log(4);

const logCosh = (x: number): number => Math.abs(x) + Math.log1p(Math.exp(-2 * Math.abs(x))) - Math.LN2;
const logSinh = (x: number): number => x + Math.log(-Math.expm1(-2 * x)) - Math.LN2;

/** The paper's r at one end: −asinh((w₁² − w₀² ± ρ⁴·u²) / (2·w·ρ²·u)). */
function pathParameter(logStartWidth: number, logEndWidth: number, logDistance: number, end: 0 | 1): number {
  const logPan = logDistance + Math.log(RHO_SQUARED);
  const largest = 2 * Math.max(logStartWidth, logEndWidth, logPan);
  const term = (log: number): number => Math.exp(2 * log - largest);
  const sign = end ? -1 : 1;
  // Equal widths cancel exactly. They are left out, since beside them a tiny distance would underflow.
  const numerator =
    logStartWidth === logEndWidth ? sign : term(logEndWidth) - term(logStartWidth) + sign * term(logPan);
  const scale = logStartWidth === logEndWidth ? 2 * logPan : largest;
  const log = Math.log(Math.abs(numerator)) + scale - Math.LN2 - (end ? logEndWidth : logStartWidth) - logPan;
  return -Math.sign(numerator) * (log > 30 ? log + Math.LN2 : Math.asinh(Math.exp(log)));
}

/** The camera's centre and zoom at a position in a key interval that has the "fly" ease. */
export function flightBetween(
  { interval, fraction }: IntervalPosition<ExactPoint>,
  logZoomAt: LogZoomAt,
): { center: ExactPoint; zoom: Exact } {
  const { from, to, start, seconds } = interval;
  const logWidthAt = (time: number): number => LOG_SIDE - logZoomAt(time) * Math.LN10;
  const zoomOf = (logWidth: number): Exact =>
    timesPowerOfTen(1, clamp((LOG_SIDE - logWidth) / Math.LN10, ...LOG_ZOOM_RANGE));
  const logStartWidth = logWidthAt(start);
  const logEndWidth = logWidthAt(start + seconds);
  const eased = progress("fly", fraction);
  const delta = [subtract(to[0], from[0]), subtract(to[1], from[1])] as const;
  const larger = Math.max(...delta.map(log10));
  if (larger === -Infinity) return { center: from, zoom: zoomOf(mix(logStartWidth, logEndWidth, eased)) };

  const logDistance = larger * Math.LN10 + Math.log(Math.hypot(...delta.map((part) => 10 ** (log10(part) - larger))));
  const rStart = pathParameter(logStartWidth, logEndWidth, logDistance, 0);
  const rEnd = pathParameter(logStartWidth, logEndWidth, logDistance, 1);
  const r = mix(rStart, rEnd, eased);
  // The centre is measured from the first key while zooming out, and from the last while zooming in, so that each key's
  // digits are kept.
  const isZoomingOut = r < 0;
  const anchor = isZoomingOut ? from : to;
  const logWidth = isZoomingOut ? logStartWidth : logEndWidth;
  const rAnchor = isZoomingOut ? rStart : rEnd;
  const logShare = logWidth - Math.log(RHO_SQUARED) + logSinh(Math.abs(r - rAnchor)) - logCosh(r) - logDistance;
  const part = (axis: 0 | 1): Exact =>
    add(anchor[axis], timesPowerOfTen(isZoomingOut ? delta[axis] : subtract(0, delta[axis]), logShare / Math.LN10));
  return { center: [part(0), part(1)], zoom: zoomOf(logWidth + logCosh(rAnchor) - logCosh(r)) };
}

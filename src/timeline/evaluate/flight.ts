// The camera's shortest way between two views: van Wijk and Nuij, "Smooth and efficient zooming and panning", 2003.
// It is all in natural logarithms, since the widths of two views can differ by more than a double holds.
import { add, type Exact, type ExactPoint, log10, subtract, timesPowerOfTen } from "../../math/exact.ts";
import { clamp, mix } from "../../math/scalar.ts";
import { LOG_ZOOM_RANGE } from "../../values/kinds.ts";
import { progress } from "../model/ease.ts";
import type { IntervalPosition } from "./key-interval.ts";
import type { Depth } from "./point-path.ts";

/** ρ², the paper's trade between zooming and panning. */
const TRADE = 2;
/** A view's shorter side is 4/zoom. */
const LOG_SIDE = Math.log(4);

const logCosh = (x: number): number => Math.abs(x) + Math.log1p(Math.exp(-2 * Math.abs(x))) - Math.LN2;
const logSinh = (x: number): number => x + Math.log(-Math.expm1(-2 * x)) - Math.LN2;

/** The paper's r at one end: −asinh((w₁² − w₀² ± ρ⁴·u²) / (2·w·ρ²·u)). */
function phase(first: number, last: number, logDistance: number, end: 0 | 1): number {
  const across = logDistance + Math.log(TRADE);
  const largest = 2 * Math.max(first, last, across);
  const term = (log: number): number => Math.exp(2 * log - largest);
  // Equal widths may both dwarf the distance, which must not be lost beside them.
  const [top, scale] =
    first === last ? [end ? -1 : 1, 2 * across] : [term(last) - term(first) + (end ? -1 : 1) * term(across), largest];
  const log = Math.log(Math.abs(top)) + scale - Math.LN2 - (end ? last : first) - across;
  return -Math.sign(top) * (log > 30 ? log + Math.LN2 : Math.asinh(Math.exp(log)));
}

export function flightBetween(
  { interval, fraction }: IntervalPosition<ExactPoint>,
  depth: Depth,
): { center: ExactPoint; zoom: Exact } {
  const { from, to, start, seconds } = interval;
  const widthAt = (time: number): number => LOG_SIDE - depth(time) * Math.LN10;
  const zoomOf = (width: number): Exact => timesPowerOfTen(1, clamp((LOG_SIDE - width) / Math.LN10, ...LOG_ZOOM_RANGE));
  const first = widthAt(start);
  const last = widthAt(start + seconds);
  const done = progress("fly", fraction);
  const span = [subtract(to[0], from[0]), subtract(to[1], from[1])] as const;
  const larger = Math.max(...span.map(log10));
  if (larger === -Infinity) return { center: from, zoom: zoomOf(mix(first, last, done)) };

  const logDistance = larger * Math.LN10 + Math.log(Math.hypot(...span.map((part) => 10 ** (log10(part) - larger))));
  const leaving = phase(first, last, logDistance, 0);
  const arriving = phase(first, last, logDistance, 1);
  const now = mix(leaving, arriving, done);
  // From the first key while pulling out, and from the last while diving, so that the digits of each are kept.
  const [anchor, width, atAnchor, sign] = now < 0 ? [from, first, leaving, 1] : [to, last, arriving, -1];
  const logShare = width - Math.log(TRADE) + logSinh(Math.abs(now - atAnchor)) - logCosh(now) - logDistance;
  const part = (axis: 0 | 1): Exact =>
    add(anchor[axis], timesPowerOfTen(sign > 0 ? span[axis] : subtract(0, span[axis]), logShare / Math.LN10));
  return { center: [part(0), part(1)], zoom: zoomOf(width + logCosh(atAnchor) - logCosh(now)) };
}

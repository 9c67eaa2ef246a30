import { hexOfOklab, mixTriples, oklabOf } from "../../math/color.ts";
import { type Exact, type ExactPoint, log10, timesPowerOfTen } from "../../math/exact.ts";
import { clamp, mix } from "../../math/scalar.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_ITERATIONS, type Value } from "../../values/kinds.ts";
import type { Palette } from "../../values/palette.ts";
import { progress } from "../model/ease.ts";
import { MAX_SECONDS } from "../model/time.ts";
import type { Track } from "../model/timeline.ts";
import { type IntervalPosition, locate, type Timing } from "./key-interval.ts";
import { centerBetween, type LogZoomAt, pointBetween } from "./point-path.ts";
import { limitToMonotone, tangentOffset } from "./spline.ts";

/**
 * Interpolates a number that `measure` derives from each key's value. For the spline's tangents, a neighbouring
 * interval with an end that measures NaN counts as flat.
 */
function scalarBetween<T>(position: IntervalPosition<T>, measure: (value: T) => number): number {
  const { interval, fraction } = position;
  const [offset] = tangentOffset(position, ({ from, to }) => [measure(to) - measure(from) || 0, 0], limitToMonotone);
  return mix(measure(interval.from), measure(interval.to), progress(interval.ease, fraction)) + offset;
}

/** log₁₀ of the zoom between two keys. Zoom is interpolated in logarithms, so that a steady dive looks steady. */
export function logZoomBetween(position: IntervalPosition<Exact>): number {
  return clamp(scalarBetween(position, log10), ...LOG_ZOOM_RANGE);
}

/** An interval with "auto" at either end holds its first key's value. */
function iterationsBetween(position: IntervalPosition<number | "auto">): number | "auto" {
  const count = scalarBetween(position, Number);
  return Number.isNaN(count) ? position.interval.from : clamp(Math.round(count), 1, MAX_ITERATIONS);
}

/**
 * The blend between two colours or palettes. They have no velocity to keep through a key, so their spline comes to rest
 * at each key.
 */
function blendAmount({ interval, fraction }: IntervalPosition<unknown>): number {
  return clamp(progress(interval.ease, fraction), 0, 1);
}

function colorBetween(position: IntervalPosition<string>): string {
  return hexOfOklab(mixTriples(oklabOf(position.interval.from), oklabOf(position.interval.to), blendAmount(position)));
}

function paletteBetween(position: IntervalPosition<Palette>): Palette {
  return { from: position.interval.from, to: position.interval.to, mix: blendAmount(position) };
}

/** The value between two keys of a track whose values are of this kind. */
function interpolate(kind: Kind, position: IntervalPosition<Value>, logZoomAt: LogZoomAt): Value {
  switch (kind.type) {
    case "choice":
    case "boolean":
    case "formula":
    case "plane":
    case "image":
      return position.interval.from;
    case "number":
      return clamp(scalarBetween(position, Number), kind.min, kind.max);
    case "iterations":
      return iterationsBetween(position as IntervalPosition<number | "auto">);
    case "zoom":
      return timesPowerOfTen(1, logZoomBetween(position as IntervalPosition<Exact>));
    case "point":
      return pointBetween(position as IntervalPosition<ExactPoint>);
    case "center":
      return centerBetween(position as IntervalPosition<ExactPoint>, logZoomAt);
    case "color":
      return colorBetween(position as IntervalPosition<string>);
    case "palette":
      return paletteBetween(position as IntervalPosition<Palette>);
  }
}

/** The value of a track at a time. `logZoomAt` is used only for a centre, whose path depends on the zoom. */
export function trackValue(kind: Kind, track: Track<Value>, time: number, timing: Timing, logZoomAt: LogZoomAt): Value {
  const located = locate(track, time, timing);
  return "value" in located ? located.value : interpolate(kind, located, logZoomAt);
}

/** The value at a time of a track of unbounded numbers. */
export function numberAt(
  track: Track<number>,
  time: number,
  timing: Timing = { duration: MAX_SECONDS, loop: false },
): number {
  const located = locate(track, time, timing);
  return "value" in located ? located.value : scalarBetween(located, Number);
}

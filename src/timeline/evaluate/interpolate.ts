import { hexOfOklab, mixTriples, oklabOf } from "../../math/color.ts";
import { type Exact, type ExactPoint, log10, timesPowerOfTen } from "../../math/exact.ts";
import { clamp, mix } from "../../math/scalar.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_ITERATIONS, type Value } from "../../values/kinds.ts";
import type { Palette } from "../../values/palette.ts";
import { progress } from "../model/ease.ts";
import { MAX_SECONDS } from "../model/time.ts";
import type { Track } from "../model/timeline.ts";
import { type IntervalPosition, locate, type Timing } from "./key-interval.ts";
import { centerBetween, type Depth, pointBetween } from "./point-path.ts";
import { bend, withinKeys } from "./spline.ts";

/** Interpolates `measure` of the values. A stretch with an end that has no measure (NaN) counts as a hold. */
function scalarBetween<T>(between: IntervalPosition<T>, measure: (value: T) => number): number {
  const { interval, fraction } = between;
  const [swerve] = bend(between, ({ from, to }) => [measure(to) - measure(from) || 0, 0], withinKeys);
  return mix(measure(interval.from), measure(interval.to), progress(interval.ease, fraction)) + swerve;
}

export function logZoomBetween(between: IntervalPosition<Exact>): number {
  return clamp(scalarBetween(between, log10), ...LOG_ZOOM_RANGE);
}

function iterationsBetween(between: IntervalPosition<number | "auto">): number | "auto" {
  const count = scalarBetween(between, Number);
  return Number.isNaN(count) ? between.interval.from : clamp(Math.round(count), 1, MAX_ITERATIONS);
}

/** Colours have no direction to keep through a key, so their spline comes to rest at each. */
function blendAmount({ interval, fraction }: IntervalPosition<unknown>): number {
  return clamp(progress(interval.ease, fraction), 0, 1);
}

function colorBetween(between: IntervalPosition<string>): string {
  return hexOfOklab(mixTriples(oklabOf(between.interval.from), oklabOf(between.interval.to), blendAmount(between)));
}

function paletteBetween(between: IntervalPosition<Palette>): Palette {
  return { from: between.interval.from, to: between.interval.to, mix: blendAmount(between) };
}

/** The value between two keys of a track whose values are of this kind. */
function interpolate(kind: Kind, between: IntervalPosition<Value>, depth: Depth): Value {
  switch (kind.type) {
    case "choice":
    case "boolean":
    case "formula":
      return between.interval.from;
    case "number":
      return clamp(scalarBetween(between, Number), kind.min, kind.max);
    case "iterations":
      return iterationsBetween(between as IntervalPosition<number | "auto">);
    case "zoom":
      return timesPowerOfTen(1, logZoomBetween(between as IntervalPosition<Exact>));
    case "point":
      return pointBetween(between as IntervalPosition<ExactPoint>);
    case "center":
      return centerBetween(between as IntervalPosition<ExactPoint>, depth);
    case "color":
      return colorBetween(between as IntervalPosition<string>);
    case "palette":
      return paletteBetween(between as IntervalPosition<Palette>);
  }
}

/** `depth` gives log₁₀ of the zoom at a time, for a centre. */
export function trackValue(kind: Kind, track: Track<Value>, time: number, span: Timing, depth: Depth): Value {
  const place = locate(track, time, span);
  return "value" in place ? place.value : interpolate(kind, place, depth);
}

/** Of a track of numbers that have no bounds. */
export function numberAt(
  track: Track<number>,
  time: number,
  span: Timing = { duration: MAX_SECONDS, loop: false },
): number {
  const place = locate(track, time, span);
  return "value" in place ? place.value : scalarBetween(place, Number);
}

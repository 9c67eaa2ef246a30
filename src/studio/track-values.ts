// A track's values as the player evaluates them, and as a drag changes them.

import { add, type Exact, log10, timesPowerOfTen } from "../math/exact.ts";
import { clamp } from "../math/scalar.ts";
import { plottedValues, toExact, toPoint } from "../scene/plotted-values.ts";
import { trackValue } from "../timeline/evaluate/interpolate.ts";
import { shotSceneAt } from "../timeline/evaluate/scene-at.ts";
import type { Shot, Timeline, Track, Tracks } from "../timeline/model/timeline.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_ITERATIONS, type Value } from "../values/kinds.ts";
import { type DraftTrack, motionOf } from "./document/owners.ts";

/** A track's value before any driver. `time` is on the timeline's clock. */
export function trackValueAt(timeline: Timeline, { owner, name, parameter, keys }: DraftTrack, time: number): unknown {
  const motion = motionOf(timeline, owner);
  const { footage, second, mix } = (motion ?? {}) as Partial<Shot>;
  const keyframes = { playhead: footage?.playhead, secondPlayhead: second?.playhead, mix, ...motion?.tracks }[
    name as "mix"
  ] as Track<Value> | undefined;
  if (!motion || !keyframes) return keys[0]?.written.value;
  if (name !== "center" && name !== "zoom")
    return trackValue(parameter.kind, keyframes, time - owner.start, motion, () => 0);
  // The centre and the zoom may each depend on the other, so they are evaluated together.
  const { center, zoom } = motion.tracks as Tracks;
  const { duration, loop } = motion;
  return shotSceneAt(
    { ...timeline, duration, loop, tracks: { center, zoom }, drivers: {}, shots: [] },
    time - owner.start,
  )[name];
}

/** Adds `by` to one plotted component of a value, which for a zoom is its logarithm. Exact digits are kept. */
export function offsetValue(kind: Kind, value: unknown, part: number, by: number): unknown {
  const [plotted = Number.NaN] = plottedValues(kind, value).slice(part);
  if (Number.isNaN(plotted)) return value;
  if (kind.type === "zoom") return roundZoom(timesPowerOfTen(1, clamp(plotted + by, ...LOG_ZOOM_RANGE)));
  if (kind.type === "iterations") return clamp(Math.round(plotted + by), 1, MAX_ITERATIONS);
  if (kind.type === "number") return clamp(Number(add(toExact(value), by)), kind.min, kind.max);
  const point = toPoint(value);
  return point.with(part, add(toExact(point[part]), by));
}

/** Rounds a zoom to four significant digits, which is finer than anyone can see. */
export function roundZoom(zoom: Exact): Exact {
  const exponent = Math.floor(log10(zoom));
  return toExact(`${Number(timesPowerOfTen(zoom, -exponent)).toFixed(3)}e${exponent}`);
}

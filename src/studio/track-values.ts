// A lane's values as the player will have them, and as a drag changes them.

import { add, type Exact, type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import { clamp } from "../math/scalar.ts";
import { exact, heightsOf } from "../scene/heights.ts";
import { trackValue } from "../timeline/evaluate/interpolate.ts";
import { shotSceneAt } from "../timeline/evaluate/scene-at.ts";
import type { Shot, Timeline, Track, Tracks } from "../timeline/model/timeline.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_ITERATIONS, type Value } from "../values/kinds.ts";
import { type DraftTrack, motionOf } from "./document/owners.ts";

/** Before any driver. `time` is on the timeline's clock. */
export function trackValueAt(timeline: Timeline, { owner, name, row, keys }: DraftTrack, time: number): unknown {
  const motion = motionOf(timeline, owner);
  const { footage, second, mix } = (motion ?? {}) as Partial<Shot>;
  const keyframes = { playhead: footage?.playhead, secondPlayhead: second?.playhead, mix, ...motion?.tracks }[
    name as "mix"
  ] as Track<Value> | undefined;
  if (!motion || !keyframes) return keys[0]?.written.value;
  if (name !== "center" && name !== "zoom") return trackValue(row.kind, keyframes, time - owner.start, motion, () => 0);
  // Each of these two may depend on the other.
  const { center, zoom } = motion.tracks as Tracks;
  const { duration, loop } = motion;
  return shotSceneAt(
    { ...timeline, duration, loop, tracks: { center, zoom }, drivers: {}, shots: [] },
    time - owner.start,
  )[name];
}

/** The value with one of its heights raised. All its other digits stay. */
export function offsetValue(kind: Kind, value: unknown, part: number, by: number): unknown {
  const [height = Number.NaN] = heightsOf(kind, value).slice(part);
  if (Number.isNaN(height)) return value;
  if (kind.type === "zoom") return roundZoom(timesPowerOfTen(1, clamp(height + by, ...LOG_ZOOM_RANGE)));
  if (kind.type === "iterations") return clamp(Math.round(height + by), 1, MAX_ITERATIONS);
  if (kind.type === "number") return clamp(Number(add(exact(value), by)), kind.min, kind.max);
  return (value as ExactPoint).with(part, add(exact((value as ExactPoint)[part]), by));
}

/** To four digits, which is finer than anyone sees. */
export function roundZoom(zoom: Exact): Exact {
  const exponent = Math.floor(log10(zoom));
  return exact(`${Number(timesPowerOfTen(zoom, -exponent)).toFixed(3)}e${exponent}`);
}

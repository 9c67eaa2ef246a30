import { itemAt, lastAtOrBefore } from "../../base/lists.ts";
import type { Ease } from "../model/ease.ts";
import type { Timeline, Track } from "../model/timeline.ts";

/**
 * The part of a track between two consecutive keys. In a loop, `start` may be negative and the end may be past the
 * duration.
 */
export interface KeyInterval<T> {
  readonly from: T;
  readonly to: T;
  readonly start: number;
  readonly seconds: number;
  readonly ease: Ease;
}

/** A time strictly between two keys, with the neighbouring intervals, from which a spline takes its tangents. */
export interface IntervalPosition<T> {
  readonly interval: KeyInterval<T>;
  readonly before: KeyInterval<T> | undefined;
  readonly after: KeyInterval<T> | undefined;
  readonly fraction: number;
}

/** A scope's duration, and whether its tracks wrap round at the end. */
export type Timing = Pick<Timeline, "duration" | "loop">;

/** The interval that starts at key `index`. In a loop, the index may be past either end of the track. */
function intervalAt<T>(track: Track<T>, index: number, { duration, loop }: Timing): KeyInterval<T> | undefined {
  const first = itemAt(track, 0);
  const last = itemAt(track, track.length - 1);
  // With keys at both ends of a loop there is no gap to wrap across: the last interval is followed by the first.
  const wraps = loop && last.t - first.t < duration;
  const count = wraps ? track.length : track.length - 1;
  const cycle = Math.floor(index / count);
  if (cycle !== 0 && !loop) return undefined;
  const key = itemAt(track, index - cycle * count);
  const next = track[index - cycle * count + 1] ?? { t: first.t + duration, value: first.value };
  return { from: key.value, to: next.value, start: key.t + cycle * duration, seconds: next.t - key.t, ease: key.ease };
}

/**
 * Locates a time from 0 to the duration on a track. Returns the value if no interpolation is needed, and otherwise the
 * position between two keys.
 */
export function locate<T>(track: Track<T>, time: number, timing: Timing): { readonly value: T } | IntervalPosition<T> {
  const index = lastAtOrBefore(track, time, ({ t }) => t);
  const nearest = itemAt(track, Math.max(index, 0));
  const interval = nearest.t === time || track.length === 1 ? undefined : intervalAt(track, index, timing);
  if (!interval) return nearest;
  // The end of a loop equals its start, unless there is a key at the end.
  if (timing.loop && time === timing.duration) return locate(track, 0, timing);
  if (interval.ease === "step" || interval.from === interval.to) return { value: interval.from };
  return {
    interval,
    before: intervalAt(track, index - 1, timing),
    after: intervalAt(track, index + 1, timing),
    fraction: (time - interval.start) / interval.seconds,
  };
}

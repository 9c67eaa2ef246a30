import { itemAt, lastAtOrBefore } from "../../base/lists.ts";
import type { Ease } from "../model/ease.ts";
import type { Timeline, Track } from "../model/timeline.ts";

/** The part of a track between two keys. In a loop, `start` may be negative and the end past the duration. */
export interface KeyInterval<T> {
  readonly from: T;
  readonly to: T;
  readonly start: number;
  readonly seconds: number;
  readonly ease: Ease;
}

/** A moment strictly between two keys, with the stretches on either side, which a spline must join. */
export interface IntervalPosition<T> {
  readonly interval: KeyInterval<T>;
  readonly before: KeyInterval<T> | undefined;
  readonly after: KeyInterval<T> | undefined;
  readonly fraction: number;
}

export type Timing = Pick<Timeline, "duration" | "loop">;

/** The stretch that leaves key `index`. In a loop the index may run off either end. */
function intervalAt<T>(track: Track<T>, index: number, { duration, loop }: Timing): KeyInterval<T> | undefined {
  const first = itemAt(track, 0);
  const last = itemAt(track, track.length - 1);
  // With keys at both ends there is no gap to wrap across: the last stretch is followed by the first.
  const wraps = loop && last.t - first.t < duration;
  const count = wraps ? track.length : track.length - 1;
  const lap = Math.floor(index / count);
  if (lap !== 0 && !loop) return undefined;
  const key = itemAt(track, index - lap * count);
  const next = track[index - lap * count + 1] ?? { t: first.t + duration, value: first.value };
  return { from: key.value, to: next.value, start: key.t + lap * duration, seconds: next.t - key.t, ease: key.ease };
}

/** Where a time from 0 to the duration falls on a track: on a key's own value, or between two that differ. */
export function locate<T>(track: Track<T>, time: number, span: Timing): { readonly value: T } | IntervalPosition<T> {
  const index = lastAtOrBefore(track, time, ({ t }) => t);
  const nearest = itemAt(track, Math.max(index, 0));
  const interval = nearest.t === time || track.length === 1 ? undefined : intervalAt(track, index, span);
  if (!interval) return nearest;
  // The end of a loop is its start, unless a key stands there.
  if (span.loop && time === span.duration) return locate(track, 0, span);
  if (interval.ease === "step" || interval.from === interval.to) return { value: interval.from };
  return {
    interval,
    before: intervalAt(track, index - 1, span),
    after: intervalAt(track, index + 1, span),
    fraction: (time - interval.start) / interval.seconds,
  };
}

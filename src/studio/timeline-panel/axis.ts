import { lastAtOrBefore } from "../../base/lists.ts";
import type { Vector } from "../../math/geometry.ts";
import { formatTime } from "../../timeline/model/time.ts";
import type { Id } from "../document/draft.ts";
import type { Session } from "../session.ts";

/** Pixels at either end of the axis, so that a key there is not clipped. */
const MARGIN = 14;
const SNAP_PIXELS = 6;
const BEATS_PER_BAR = 4;

/** Converts between times and x positions in the timeline panel. */
export interface Axis {
  readonly width: number;
  readonly secondsPerPixel: number;
  xOf(time: number): number;
  timeAt(x: number): number;
}

export function axisOf([from, to]: Vector, width: number): Axis {
  const secondsPerPixel = (to - from) / Math.max(width - 2 * MARGIN, 1);
  return {
    width,
    secondsPerPixel,
    xOf: (time) => MARGIN + (time - from) / secondsPerPixel,
    timeAt: (x) => from + (x - MARGIN) * secondsPerPixel,
  };
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `minimum`. */
export function roundStep(minimum: number): number {
  const decade = 10 ** Math.floor(Math.log10(minimum));
  return ([1, 2, 5].find((digit) => digit * decade >= minimum) ?? 10) * decade;
}

export interface Grid {
  readonly origin: number;
  /** Seconds between two lines. `major` is the same for the lines that have labels. */
  readonly minor: number;
  readonly major: number;
  label(time: number): string;
}

/** The ruler's grid: in bars and beats if the ruler shows beats, and otherwise in seconds. */
export function gridOf(session: Session, { secondsPerPixel }: Axis): Grid {
  const beat = session.beat.value;
  if (!beat) {
    const minimum = 60 * secondsPerPixel;
    const clockStep = (): number => [15, 30].find((step) => step >= minimum) ?? 60 * roundStep(minimum / 60);
    const major = minimum > 10 ? clockStep() : roundStep(minimum);
    const decimals = Math.max(-Math.floor(Math.log10(major) + 1e-9), 0);
    return {
      origin: 0,
      major,
      minor: major / (String(major).includes("2") ? 4 : 5),
      label: (time) => formatTime(time, decimals),
    };
  }
  const origin = session.owners.value.timeline.tempo.beatOffset;
  const atLeast = (pixels: number): number => beat * 2 ** Math.ceil(Math.log2((pixels * secondsPerPixel) / beat));
  const label = (time: number): string => {
    const beats = Math.round((time - origin) / beat);
    if (beats < 0) return "";
    const bar = Math.floor(beats / BEATS_PER_BAR) + 1;
    const beatInBar = (beats % BEATS_PER_BAR) + 1;
    return beatInBar === 1 ? `${bar}` : `${bar}.${beatInBar}`;
  };
  return { origin, major: Math.max(atLeast(40), beat), minor: Math.max(atLeast(16), beat / 4), label };
}

/** The times of a grid's lines that are in view. */
export function linesOf({ origin }: Grid, step: number, axis: Axis): number[] {
  const first = Math.ceil((Math.max(axis.timeAt(0), 0) - origin) / step - 1e-9);
  const count = Math.floor((axis.timeAt(axis.width) - origin) / step) - first + 1;
  return Array.from({ length: Math.max(count, 0) }, (_, index) => origin + (first + index) * step);
}

/**
 * Call when a drag begins. The returned function snaps a time to a nearby key, block, playhead or grid line, and
 * otherwise to a frame. Nothing snaps to the items in `moving`.
 */
export function createSnapper(
  session: Session,
  axis: Axis,
  moving: ReadonlySet<Id> | "playhead",
): (time: number, event: MouseEvent) => number {
  const isStationary = ({ id }: { id: Id }): boolean => moving === "playhead" || !moving.has(id);
  const targets = [
    ...session.tracks.peek().flatMap(({ keys }) => keys.filter(isStationary).map(({ time }) => time)),
    ...session.owners
      .peek()
      .all.filter(isStationary)
      .map(({ start }) => start),
    ...(moving === "playhead" ? [] : [session.time.peek()]),
    session.editor.timeline.duration,
  ].sort((a, b) => a - b);
  const { origin, minor } = gridOf(session, axis);
  return (time, { altKey }) => {
    if (altKey || !session.snaps.peek()) return time;
    const gap = (other: number): number => Math.abs(other - time);
    const index = lastAtOrBefore(targets, time, (target) => target);
    const neighbours = targets.slice(Math.max(index, 0), index + 2).sort((a, b) => gap(a) - gap(b));
    const near = [...neighbours, origin + Math.round((time - origin) / minor) * minor];
    const { fps } = session.editor.timeline;
    return near.find((other) => gap(other) <= SNAP_PIXELS * axis.secondsPerPixel) ?? Math.round(time * fps) / fps;
  };
}

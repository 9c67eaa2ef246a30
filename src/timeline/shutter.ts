import { keysOf, lastAtOrBefore } from "../base/lists.ts";
import type { Value } from "../scene/kinds.ts";
import { PARAMETERS, type Scene } from "../scene/parameters.ts";
import { sceneAt } from "./scene-at.ts";
import type { Timeline, Track } from "./timeline.ts";

/** Short of a cut by this much, a moment is surely before it. */
const JUST_BEFORE = 1e-7;
/** Shuffles the moments, so that none goes with its neighbour's place in the pixel. */
const SHUFFLE = Math.sqrt(3) - 1;

const cuts = new WeakMap<Timeline, number[]>();

/** The times at which some track jumps, in order. */
function cutsOf(timeline: Timeline): number[] {
  const found = (): number[] =>
    keysOf(timeline.tracks).flatMap((name) => {
      const track: Track<Value> = timeline.tracks[name] ?? [];
      const switches = ["choice", "boolean", "formula"].includes(PARAMETERS[name].kind.type);
      return track.flatMap((key, index) => {
        const before = track.at(index - 1);
        const differs = JSON.stringify(before?.value) !== JSON.stringify(key.value);
        return (index > 0 || timeline.loop) && differs && (switches || before?.ease === "step") ? [key.t] : [];
      });
    });
  const known = cuts.get(timeline) ?? [0, ...found(), timeline.duration].sort((a, b) => a - b);
  cuts.set(timeline, known);
  return known;
}

/**
 * The scene for each of a frame's samples, spread over the time for which the shutter is open; undefined if it is shut.
 * That time is centred on the frame's, and stops at a cut and at either end of the timeline.
 */
export function exposureAt(
  timeline: Timeline,
  time: number,
  { shutter }: Scene,
  fps: number,
  samples: number,
): Scene[] | undefined {
  if (shutter === 0 || samples === 1) return undefined;
  const now = timeline.loop ? time % timeline.duration : time;
  const all = cutsOf(timeline);
  const index = lastAtOrBefore(all, now, (cut) => cut);
  const half = shutter / 720 / fps;
  const [opens, closes] = [
    Math.max(now - half, all[index] ?? 0),
    Math.min(now + half, (all[index + 1] ?? Infinity) - JUST_BEFORE),
  ];
  return Array.from({ length: samples }, (_, slot) => slot)
    .sort((a, b) => ((a * SHUFFLE) % 1) - ((b * SHUFFLE) % 1))
    .map((slot) => sceneAt(timeline, opens + ((slot + 0.5) / samples) * Math.max(closes - opens, 0)));
}

import { keysOf, lastAtOrBefore } from "../../base/lists.ts";
import { LAYER_PARAMETERS, picturesOf, withEachPicture } from "../../scene/layers.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Value } from "../../values/kinds.ts";
import type { Scope, Track } from "../model/timeline.ts";
import type { ShotState } from "./composition.ts";
import { shotSceneAt } from "./scene-at.ts";
import { scopesAt } from "./scopes.ts";
import { sceneAcrossSeam } from "./seam.ts";

/** Seconds by which the shutter closes before a cut, so that rounding cannot put a subframe after the cut. */
const JUST_BEFORE = 1e-7;
/** An irrational stride that shuffles the subframes, so that a sample's time is unrelated to its place in the pixel. */
const SHUFFLE = Math.sqrt(3) - 1;

const cuts = new WeakMap<Scope, number[]>();

/** Whether motion runs on from a scope's end to its start. In a loop that has shots, a new shot begins there. */
const hasOpenSeam = ({ loop, shots }: Scope): boolean => loop && shots.length === 0;

/** The times at which the shutter closes, in order: where one of a scope's tracks jumps, and at the scope's two ends. */
function cutsOf(scope: Scope): number[] {
  const found = (): number[] =>
    [scope, ...(scope.layers ?? [])].flatMap(({ tracks }) =>
      keysOf(tracks).flatMap((name) => {
        const track: Track<Value> = tracks[name] ?? [];
        const switches = ["choice", "boolean", "formula", "plane", "image"].includes(LAYER_PARAMETERS[name].kind.type);
        return track.flatMap((key, index) => {
          const before = track.at(index - 1);
          const differs = JSON.stringify(before?.value) !== JSON.stringify(key.value);
          return (index > 0 || scope.loop) && differs && (switches || before?.ease === "step") ? [key.t] : [];
        });
      }),
    );
  const { duration } = scope;
  // Across an open seam, the next cut is one of the loop's next or previous turn.
  const all = (): number[] =>
    hasOpenSeam(scope) ? found().flatMap((t) => [t - duration, t, t + duration]) : [0, ...found(), duration];
  const known = cuts.get(scope) ?? all().sort((a, b) => a - b);
  cuts.set(scope, known);
  return known;
}

/**
 * For motion blur, the scene of each of a frame's samples; undefined if there is no blur. The subframes are spread over the time
 * for which the shutter is open. That is centred on the frame's time, and stops at a cut and at either end of a timeline
 * that does not loop.
 */
export function subframesOf(
  { shotTimeline, time, scene }: ShotState,
  fps: number,
  samples: number,
): Scene[] | undefined {
  if (scene.shutter === 0 || samples === 1) return undefined;
  const now = shotTimeline.loop ? time % shotTimeline.duration : time;
  const half = scene.shutter / 720 / fps;
  let earliest = -half;
  let latest = half;
  /** Each open seam's offset in seconds from the frame, on the frame's side of it, and the sign of offsets beyond it. */
  const seams: { loop: Scope; edge: number; side: number }[] = [];
  for (const { scope, time: own, rate } of scopesAt(shotTimeline, now)) {
    if (rate === 0) continue;
    if (hasOpenSeam(scope))
      seams.push(
        { loop: scope, edge: (JUST_BEFORE - own) / rate, side: -Math.sign(rate) },
        { loop: scope, edge: (scope.duration - JUST_BEFORE - own) / rate, side: Math.sign(rate) },
      );
    const all = cutsOf(scope);
    const index = lastAtOrBefore(all, own, (cut) => cut);
    const ends = [all[index] ?? -Infinity, (all[index + 1] ?? Infinity) - JUST_BEFORE].map((end) => (end - own) / rate);
    earliest = Math.max(earliest, Math.min(...ends));
    latest = Math.min(latest, Math.max(...ends));
  }
  // A trap's video has its own blur, so it shows one frame for as long as the shutter is open.
  const trapTimes = picturesOf(scene).map(({ trapTime }) => ({ trapTime }));
  const sceneAtOffset = (offset: number): Scene =>
    withEachPicture(shotSceneAt(shotTimeline, now + offset), (_, index) => trapTimes[index] ?? {});
  return Array.from({ length: samples }, (_, slot) => slot)
    .sort((a, b) => ((a * SHUFFLE) % 1) - ((b * SHUFFLE) % 1))
    .map((slot) => {
      const offset = earliest + ((slot + 0.5) / samples) * Math.max(latest - earliest, 0);
      const crossed = seams.find(({ edge, side }) => (offset - edge) * side > 0);
      return crossed ? sceneAcrossSeam(crossed.loop, crossed.edge, offset, sceneAtOffset) : sceneAtOffset(offset);
    });
}

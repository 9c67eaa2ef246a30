import { hasTrails } from "../../features/trails.ts";
import { REAL_TIME_SAMPLES } from "../../gpu/real-time-samples.ts";
import type { Size } from "../../math/geometry.ts";
import { modulo } from "../../math/scalar.ts";
import { renderRequestOf, type TrailsRequest } from "../../passes/render-request.ts";
import { newHistory, withRunUp } from "../../passes/trails.ts";
import type { Composition, ShotState } from "../../timeline/evaluate/composition.ts";
import { type ActiveScope, scopesAt } from "../../timeline/evaluate/scopes.ts";
import { leavesOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { pathOf } from "./real-time-frame.ts";

/** A playhead that is further than this many seconds from where it should be has jumped, and its trails begin afresh. */
const MAX_DRIFT = 0.5;

interface FollowedShot {
  readonly path: string;
  /** The time of the innermost scope, which for a deck is its playhead. */
  readonly playhead: number;
  readonly history: string;
}

/**
 * Follows each shot from one real-time frame to the next, so that it echoes only itself. A shot is known by its place
 * and its playhead, since every edit and every frame of a performance makes new timelines.
 */
export class LiveTrails {
  #followed: FollowedShot[] = [];
  #lastTime = 0;

  /** Call once for each frame, with the wall clock in seconds. Gives the request of each shot that has trails. */
  follow(composition: Composition, time: number): Map<Timeline, TrailsRequest> {
    const unclaimed = new Set(this.#followed);
    const elapsed = time - this.#lastTime;
    const requests = new Map<Timeline, TrailsRequest>();
    const shots = leavesOf(composition.shots).filter(({ scene }) => hasTrails(scene));
    this.#lastTime = time;
    this.#followed = shots.map(({ shotTimeline, time: shotTime }) => {
      const scopes = scopesAt(shotTimeline, shotTime);
      const { scope, time: playhead, rate } = scopes[scopes.length >> 1] as ActiveScope;
      const { duration, loop } = scope;
      const apart = (gap: number): number => Math.abs(loop ? modulo(gap + duration / 2, duration) - duration / 2 : gap);
      // The playhead may have run or stood still.
      const driftOf = (before: FollowedShot): number =>
        Math.min(apart(playhead - before.playhead), apart(playhead - before.playhead - rate * elapsed));
      const path = pathOf(shotTimeline);
      const [same] = [...unclaimed]
        .filter((before) => before.path === path && driftOf(before) < MAX_DRIFT)
        .sort((a, b) => driftOf(a) - driftOf(b));
      if (same) unclaimed.delete(same);
      const history = same?.history ?? newHistory();
      requests.set(shotTimeline, { history, time });
      return { path, playhead, history };
    });
    return requests;
  }
}

/** The trails of a picture at rest. They are drawn from the shot's past, as a recording's are, but with fewer samples. */
export function refinedTrails(shot: ShotState, size: Size, live: TrailsRequest | undefined): TrailsRequest | undefined {
  if (!live) return undefined;
  const requestOf = withRunUp((each) => renderRequestOf(each, size, REAL_TIME_SAMPLES), shot.shotTimeline.fps);
  return { ...live, earlier: () => requestOf(shot).trails?.earlier?.() };
}

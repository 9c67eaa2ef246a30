// The trails pass lays a shot's picture over its echo. See src/features/trails.ts, and glsl/post/trails.glsl.
import { agingOf, ECHO_DELAY, hasTrails } from "../features/trails.ts";
import { polar } from "../math/complex.ts";
import type { Shader } from "../shader/source.ts";
import type { Uniforms } from "../shader/uniforms.ts";
import type { ShotState } from "../timeline/evaluate/composition.ts";
import { earlierShotOf, echoClockOf } from "../timeline/evaluate/earlier.ts";
import { allScopes, wrapTime } from "../timeline/evaluate/scopes.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { wrapsAround } from "../values/projection.ts";
import type { RenderRequest } from "./render-request.ts";

export const TRAILS_SHADER: Shader = { files: ["post/trails.glsl"], defines: {} };

let historyCount = 0;

export const newHistory = (): string => String(++historyCount);

/** Wraps the function that makes a clip's render requests, so that a shot with trails can be drawn from its past. */
export function withRunUp(
  requestOf: (shot: ShotState) => RenderRequest,
  fps: number,
): (shot: ShotState) => RenderRequest {
  const histories = new WeakMap<Timeline, string>();
  const withTrails = (shot: ShotState): RenderRequest => {
    const { shotTimeline, scene } = shot;
    if (!hasTrails(scene)) return requestOf(shot);
    const clock = echoClockOf(fps);
    const history = histories.get(shotTimeline) ?? newHistory();
    histories.set(shotTimeline, history);
    const earlier = (): RenderRequest | undefined => {
      const before = earlierShotOf(shot, clock);
      return before && withTrails(before);
    };
    // Going back by one delay at a time, the first step that is a frame's lies this many frames before.
    const framesKept = clock.steps;
    return { ...requestOf(shot), trails: { history, time: wrapTime(shot.time, shotTimeline), earlier, framesKept } };
  };
  return withTrails;
}

/** Changes a request, and those of its run-up. The changed frames get a history of their own, for each `variant`. */
export function mapWithRunUp(
  request: RenderRequest,
  variant: string,
  change: (request: RenderRequest) => RenderRequest,
): RenderRequest {
  const { trails } = request;
  if (!trails?.earlier) return change(request);
  const earlier = (): RenderRequest | undefined => {
    const before = trails.earlier?.();
    return before && mapWithRunUp(before, variant, change);
  };
  return { ...change(request), trails: { ...trails, history: `${trails.history} ${variant}`, earlier } };
}

export function mayHaveTrails(timeline: Timeline): boolean {
  return allScopes(timeline).some(({ scene, tracks, drivers }) => scene.trails || tracks.trails || drivers.trails);
}

/** Every uniform of the trails shader but its textures. */
export function trailsUniforms({ scene, size, tile }: RenderRequest): Uniforms {
  const anglePerDelay = (degreesPerSecond: number): number => (degreesPerSecond * ECHO_DELAY * Math.PI) / 180;
  const turn = anglePerDelay(scene.trailsTurn);
  return {
    size: [size.width, size.height],
    corner: tile?.corner ?? [0, 0],
    gain: 256 ** -agingOf(scene),
    toSource: polar(scene.trailsZoom ** -ECHO_DELAY, turn),
    hueTurn: polar(1, anglePerDelay(scene.trailsHue)),
    isPanorama: wrapsAround(scene),
  };
}

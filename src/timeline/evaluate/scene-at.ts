import { keysOf } from "../../base/lists.ts";
import { log10 } from "../../math/exact.ts";
import { effectsOf } from "../../scene/features.ts";
import { PARAMETERS, type Scene } from "../../scene/parameters.ts";
import type { Value } from "../../values/kinds.ts";
import { topLeafOf } from "../model/picture-tree.ts";
import type { Timeline } from "../model/timeline.ts";
import { applyDrivers, audioSignalsAt } from "./drivers.ts";
import { flightBetween } from "./flight.ts";
import { logZoomBetween, trackValue } from "./interpolate.ts";
import { locate } from "./key-interval.ts";
import { type ActiveScope, scopesAt, wrapTime } from "./scopes.ts";
import { visibleShotsAt, withFadeThrough } from "./shot-timelines.ts";
import { withTrapClock } from "./trap-images.ts";

/** Overrides a scene with a scope's own values and tracks. */
function applyScope(under: Scene, { scope, time }: ActiveScope): Scene {
  const still = { ...under, ...scope.scene };
  const { zoom, center } = scope.tracks;
  const logZoomAt = (moment: number): number => {
    const place = zoom ? locate(zoom, wrapTime(moment, scope), scope) : { value: still.zoom };
    return "value" in place ? log10(place.value) : logZoomBetween(place);
  };
  const scene: Record<string, Value> = { ...still };
  for (const name of keysOf(scope.tracks)) {
    const track = scope.tracks[name];
    if (track) scene[name] = trackValue(PARAMETERS[name].kind, track, time, scope, logZoomAt);
  }
  const route = center && locate(center, time, scope);
  if (route && "interval" in route && route.interval.ease === "fly")
    Object.assign(scene, flightBetween(route, logZoomAt));
  return scene as Scene;
}

/**
 * The scene of the last shot to have started, whatever its transition. Values and tracks apply from the outermost scope in, and
 * then drivers from the innermost out.
 */
export function shotSceneAt(timeline: Timeline, time: number): Scene {
  const scopes = scopesAt(timeline, time);
  const now = wrapTime(time, timeline);
  const signals = audioSignalsAt(timeline, time);
  const driven = scopes.reduceRight(
    (scene, active) => applyDrivers(scene, PARAMETERS, active.scope, active.time, signals),
    withTrapClock(scopes.reduce(applyScope, timeline.scene), scopes),
  );
  const animated = effectsOf(driven).flatMap(({ animate }) => (animate ? [animate(driven, now)] : []));
  return animated.length > 0 ? Object.assign({}, driven, ...animated) : driven;
}

/**
 * The scene at a time in seconds; where several shots show at once, the top shot's. It is a pure function, so playing,
 * scrubbing and recording differ only in their clocks.
 */
export function sceneAt(timeline: Timeline, time: number): Scene {
  const { shotTimelines, fadeThrough } = visibleShotsAt(timeline, time);
  return withFadeThrough(shotSceneAt(topLeafOf(shotTimelines), time), fadeThrough);
}

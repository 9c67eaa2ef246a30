import { effectsOf } from "../../scene/features.ts";
import type { LayeredScene } from "../../scene/layers.ts";
import { PARAMETERS } from "../../scene/parameters.ts";
import { topLeafOf } from "../model/picture-tree.ts";
import type { Timeline } from "../model/timeline.ts";
import { applyScope } from "./apply-scope.ts";
import { applyDrivers, audioSignalsAt } from "./drivers.ts";
import { withLayersOf } from "./layers.ts";
import { scopesAt, wrapTime } from "./scopes.ts";
import { visibleShotsAt, withFadeThrough } from "./shot-timelines.ts";
import { withTrapClock } from "./trap-images.ts";

/**
 * The scene of the last shot to have started, whatever its transition. Values and tracks apply from the outermost scope in, and
 * then drivers from the innermost out. The layers come last.
 */
export function shotSceneAt(timeline: Timeline, time: number): LayeredScene {
  const scopes = scopesAt(timeline, time);
  const now = wrapTime(time, timeline);
  const signals = audioSignalsAt(timeline, time);
  const driven = scopes.reduceRight(
    (scene, active) => applyDrivers(scene, PARAMETERS, active.scope, active.time, signals),
    withTrapClock(scopes.reduce(applyScope, timeline.scene), scopes),
  );
  const animated = effectsOf(driven).flatMap(({ animate }) => (animate ? [animate(driven, now)] : []));
  return withLayersOf(animated.length > 0 ? Object.assign({}, driven, ...animated) : driven, scopes, signals);
}

/**
 * The scene at a time in seconds; where several shots show at once, the top shot's. It is a pure function, so playing,
 * scrubbing and recording differ only in their clocks.
 */
export function sceneAt(timeline: Timeline, time: number): LayeredScene {
  const { shotTimelines, fadeThrough } = visibleShotsAt(timeline, time);
  return withFadeThrough(shotSceneAt(topLeafOf(shotTimelines), time), fadeThrough);
}

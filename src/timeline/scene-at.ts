import { keysOf } from "../base/lists.ts";
import { log10 } from "../math/exact.ts";
import { modulo } from "../math/scalar.ts";
import type { Value } from "../scene/kinds.ts";
import { PARAMETERS, type Scene } from "../scene/parameters.ts";
import { applyDrivers } from "./drivers.ts";
import { flightBetween } from "./flight.ts";
import { interpolate, logZoomBetween } from "./interpolate.ts";
import { locate, type Span } from "./stretch.ts";
import type { Timeline } from "./timeline.ts";

/** Patterns a second, as on film, whatever the frame rate. */
const GRAIN_RATE = 24;

/** The end itself is not wrapped, so that a key placed there is hit. */
function wrap(time: number, { duration, loop }: Span): number {
  return loop && (time < 0 || time > duration) ? modulo(time, duration) : time;
}

function logZoomAt(timeline: Timeline, time: number): number {
  const track = timeline.tracks.zoom;
  if (!track) return log10(timeline.scene.zoom);
  const place = locate(track, wrap(time, timeline), timeline);
  return "value" in place ? log10(place.value) : logZoomBetween(place);
}

/** The scene at a time in seconds. A pure function: playing, scrubbing and recording differ only in their clocks. */
export function sceneAt(timeline: Timeline, time: number): Scene {
  const scene: Record<string, Value> = { ...timeline.scene };
  const depth = (moment: number): number => logZoomAt(timeline, moment);
  for (const name of keysOf(timeline.tracks)) {
    const track = timeline.tracks[name];
    if (!track) continue;
    const place = locate<Value>(track, wrap(time, timeline), timeline);
    scene[name] = "value" in place ? place.value : interpolate(PARAMETERS[name].kind, place, depth);
  }
  const route = timeline.tracks.center && locate(timeline.tracks.center, wrap(time, timeline), timeline);
  if (route && "stretch" in route && route.stretch.ease === "fly") Object.assign(scene, flightBetween(route, depth));
  const driven = applyDrivers(scene as Scene, timeline, wrap(time, timeline));
  const patterns = Math.floor(wrap(time, timeline) * GRAIN_RATE + 1e-6);
  return driven.grain > 0 ? { ...driven, grainSeed: driven.grainSeed + patterns } : driven;
}

import { keysOf } from "../base/lists.ts";
import { log10 } from "../math/exact.ts";
import type { Value } from "../scene/kinds.ts";
import { PARAMETERS, type Scene } from "../scene/parameters.ts";
import { applyDrivers, heardAt } from "./drivers.ts";
import { flightBetween } from "./flight.ts";
import { logZoomBetween, trackValue } from "./interpolate.ts";
import { layersAt, type Running, wrap } from "./layers.ts";
import { fadedThrough, strandsAt } from "./strands.ts";
import { locate } from "./stretch.ts";
import type { Timeline } from "./timeline.ts";

/** Patterns a second, as on film, whatever the frame rate. */
const GRAIN_RATE = 24;

function applyLayer(under: Scene, { layer, time }: Running): Scene {
  const still = { ...under, ...layer.scene };
  const { zoom, center } = layer.tracks;
  const depth = (moment: number): number => {
    const place = zoom ? locate(zoom, wrap(moment, layer), layer) : { value: still.zoom };
    return "value" in place ? log10(place.value) : logZoomBetween(place);
  };
  const scene: Record<string, Value> = { ...still };
  for (const name of keysOf(layer.tracks)) {
    const track = layer.tracks[name];
    if (track) scene[name] = trackValue(PARAMETERS[name].kind, track, time, layer, depth);
  }
  const route = center && locate(center, time, layer);
  if (route && "stretch" in route && route.stretch.ease === "fly") Object.assign(scene, flightBetween(route, depth));
  return scene as Scene;
}

/** The scene of the last shot to have started, whatever its transition. */
export function shotSceneAt(timeline: Timeline, time: number): Scene {
  const layers = layersAt(timeline, time);
  const now = wrap(time, timeline);
  const heard = heardAt(timeline, time);
  const driven = layers.reduceRight(
    (scene, running) => applyDrivers(scene, PARAMETERS, running.layer, running.time, heard),
    layers.reduce(applyLayer, timeline.scene),
  );
  const patterns = Math.floor(now * GRAIN_RATE + 1e-6);
  return driven.grain > 0 ? { ...driven, grainSeed: driven.grainSeed + patterns } : driven;
}

/**
 * The scene at a time in seconds; where two shots show at once, that of the later. A pure function: playing, scrubbing and
 * recording differ only in their clocks.
 */
export function sceneAt(timeline: Timeline, time: number): Scene {
  const { shown, through } = strandsAt(timeline, time);
  return fadedThrough(shotSceneAt(shown, time), through);
}

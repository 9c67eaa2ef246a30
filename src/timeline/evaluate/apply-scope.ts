import { keysOf } from "../../base/lists.ts";
import { log10 } from "../../math/exact.ts";
import { LAYER_PARAMETERS } from "../../scene/layers.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Value } from "../../values/kinds.ts";
import { flightBetween } from "./flight.ts";
import { logZoomBetween, trackValue } from "./interpolate.ts";
import { locate } from "./key-interval.ts";
import { type ActiveScope, wrapTime } from "./scopes.ts";

/** Overrides a scene with a scope's own values and tracks. */
export function applyScope<Values extends Scene>(under: Values, { scope, time }: ActiveScope): Values {
  const still = { ...under, ...scope.scene };
  const { zoom, center } = scope.tracks;
  const logZoomAt = (moment: number): number => {
    const place = zoom ? locate(zoom, wrapTime(moment, scope), scope) : { value: still.zoom };
    return "value" in place ? log10(place.value) : logZoomBetween(place);
  };
  const scene: Record<string, Value> = { ...still };
  for (const name of keysOf(scope.tracks)) {
    const track = scope.tracks[name];
    if (track) scene[name] = trackValue(LAYER_PARAMETERS[name].kind, track, time, scope, logZoomAt);
  }
  const route = center && locate(center, time, scope);
  if (route && "interval" in route && route.interval.ease === "fly")
    Object.assign(scene, flightBetween(route, logZoomAt));
  return scene as Values;
}

import { keysOf } from "../../base/lists.ts";
import {
  appliesAfterBlending,
  differenceOf,
  LAYER_PARAMETERS,
  type LayeredScene,
  type ShownLayer,
} from "../../scene/layers.ts";
import type { ParameterName, Scene } from "../../scene/parameters.ts";
import { isLayer, type Layer, type LayerValues, type Scope } from "../model/timeline.ts";
import { applyScope } from "./apply-scope.ts";
import { type AudioSignals, applyDrivers } from "./drivers.ts";
import { type ActiveScope, allScopes } from "./scopes.ts";
import { withLayerTrapClock } from "./trap-images.ts";

/** A layer that shows, with the local time of the timeline or the shot that has it. */
export interface ActiveLayer {
  readonly layer: Layer;
  readonly time: number;
}

/**
 * The layers of these scopes, from the bottom up. Each scope's layers lie over its own picture, so an included file's come
 * first, then those of the shot that shows it, and then the timeline's.
 */
export function activeLayersOf(scopes: readonly ActiveScope[]): ActiveLayer[] {
  // The scopes come as the timelines from the outermost in, and then as their shots from the innermost out.
  const timelines = scopes.filter(({ scope }) => !("transition" in scope));
  const innermostFirst = timelines
    .flatMap((timeline, depth) => [timeline, scopes[scopes.length - 1 - depth]])
    .reverse();
  return [...new Set(innermostFirst)]
    .filter((active) => active !== undefined)
    .flatMap(({ scope, time }) => (scope.layers ?? []).map((layer) => ({ layer, time })));
}

/** The parameters that a layer sets, keys or drives. */
function namesSetBy({ scene, tracks, drivers }: Layer): ParameterName[] {
  // The "fly" ease of the centre moves the zoom as well.
  const flown = tracks.center?.some(({ ease }) => ease === "fly") && { zoom: true };
  return keysOf({ ...scene, ...tracks, ...drivers, ...flown }).filter((name) => name !== "opacity");
}

/** A warning if one of a timeline's layers sets a parameter that it has no use for. */
export function layerWarning(timeline: Scope): string | undefined {
  const name = allScopes(timeline).filter(isLayer).flatMap(namesSetBy).find(appliesAfterBlending);
  return (
    name && `A layer sets "${name}", which applies once, to the blended picture. Set it in the timeline or the shot.`
  );
}

function shownLayerOf({ layer, time }: ActiveLayer, below: Scene, signals: AudioSignals): ShownLayer {
  const active = { scope: layer, time, rate: 1 };
  const keyed = withLayerTrapClock(applyScope({ ...below, opacity: layer.opacity }, active), below, active);
  const values = applyDrivers<LayerValues>(keyed, LAYER_PARAMETERS, layer, time, signals);
  const own = [...namesSetBy(layer), "trapTime" as const].flatMap((name) =>
    appliesAfterBlending(name) ? [] : [[name, values[name]]],
  );
  const { blend, mask, hidden } = layer;
  const scene = differenceOf(Object.fromEntries(own), below);
  return { blend, opacity: hidden ? 0 : values.opacity, ...(mask && { mask }), scene };
}

/** A shot's finished scene with its layers. Each begins from the picture below, after that picture's drivers. */
export function withLayersOf(scene: Scene, scopes: readonly ActiveScope[], signals: AudioSignals): LayeredScene {
  if (!scopes.some(({ scope }) => scope.layers?.length)) return scene;
  let below = scene;
  const layers = activeLayersOf(scopes).map((active) => {
    const shown = shownLayerOf(active, below, signals);
    below = { ...below, ...shown.scene };
    return shown;
  });
  return { ...scene, layers };
}

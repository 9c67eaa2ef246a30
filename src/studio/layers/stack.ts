// Connects the layers of a draft with the pictures that they give at the playhead.
import { OPACITY, picturesOf } from "../../scene/layers.ts";
import type { Scene } from "../../scene/parameters.ts";
import { activeLayersOf } from "../../timeline/evaluate/layers.ts";
import { scopesAt } from "../../timeline/evaluate/scopes.ts";
import { isLayer, type Layer, mapScopes, type Timeline } from "../../timeline/model/timeline.ts";
import { motionOf, type Owner, trackOf } from "../document/owners.ts";
import { trackValueAt } from "../track-values.ts";

/** The layer that was read from an owner's JSON. The timeline lags behind its draft while files load, and may lack it. */
export const layerOf = (timeline: Timeline, owner: Owner): Layer | undefined =>
  motionOf(timeline, owner) as Layer | undefined;

/** A layer's own picture within the timeline's scene at a time. */
export function pictureOfLayer(timeline: Timeline, time: number, scene: Scene, owner: Owner): Scene {
  const own = layerOf(timeline, owner);
  const index = activeLayersOf(scopesAt(timeline, time)).findIndex(({ layer }) => layer === own);
  return picturesOf(scene)[index + 1] ?? scene;
}

/** A layer's opacity before its driver, whether or not it is hidden. */
export function opacityOfLayer(timeline: Timeline, time: number, owner: Owner): number {
  const track = trackOf(owner, "opacity");
  if (track.keys.length > 0) return Number(trackValueAt(timeline, track, time));
  return layerOf(timeline, owner)?.opacity ?? OPACITY.initial;
}

/** The timeline with one layer shown by itself. Any other owner stands for the picture under all of the layers. */
export function withSolo(timeline: Timeline, owner: Owner): Timeline {
  const solo = layerOf(timeline, owner);
  const alone = (layer: Layer): Layer => {
    const { opacity: _keys, ...tracks } = layer.tracks;
    const { opacity: _driver, ...drivers } = layer.drivers;
    return { ...layer, tracks, drivers, blend: "normal", opacity: 1, mask: undefined, hidden: false };
  };
  return mapScopes(timeline, (scope) => {
    if (!isLayer(scope)) return scope;
    return scope === solo ? alone(scope) : { ...scope, hidden: true };
  });
}

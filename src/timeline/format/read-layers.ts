import { LAYER_PARAMETERS, MAX_LAYERS, OPACITY } from "../../scene/layers.ts";
import type { Timing } from "../evaluate/key-interval.ts";
import { footagesOf } from "../evaluate/scopes.ts";
import type { Layer, LayerValues, Scope, Shot } from "../model/timeline.ts";
import type { LayerJson } from "./layer-schema.ts";
import type { MotionReader } from "./motion-reader.ts";

/** The most layers that one of a scope's pictures can have: its own, and those of its shots and of their files. */
function layerCountOf(scope: Scope | Shot): number {
  const beneath = "transition" in scope ? footagesOf(scope).map((footage) => footage.scope) : scope.shots;
  return (scope.layers?.length ?? 0) + beneath.reduce((most, each) => Math.max(most, layerCountOf(each)), 0);
}

/** A timeline or a shot with its layers, which run on its clock. `reader` is the scope's own. */
export function withLayersRead<S extends Scope>(scope: S, json: readonly LayerJson[] = [], reader: MotionReader): S {
  if (json.length === 0) return scope;
  const beneath = layerCountOf(scope);
  // A surplus that lies wholly beneath has been reported there.
  if (beneath <= MAX_LAYERS && beneath + json.length > MAX_LAYERS) {
    const source = "transition" in scope ? "this shot's file" : "a shot";
    const counted = beneath > 0 ? `, with the ${beneath} of ${source}` : "";
    reader.report(
      ["layers", MAX_LAYERS - beneath],
      `A picture can have at most ${MAX_LAYERS} layers, and this one has ${beneath + json.length}${counted}. Remove a layer.`,
    );
  }
  const timing: Timing = { duration: scope.duration, loop: scope.loop };
  const layers = json.map(
    ({ name, blend = "normal", mask, hidden = false, scene = {}, ...layer }, index): Layer => ({
      ...reader.at("layers", index).motion<LayerValues>(layer, LAYER_PARAMETERS, timing),
      name,
      blend,
      opacity: Number(layer.opacity ?? OPACITY.initial),
      mask,
      hidden,
      scene,
      shots: [],
      titles: [],
    }),
  );
  return { ...scope, layers };
}

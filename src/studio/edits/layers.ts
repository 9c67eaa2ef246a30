import { clamp } from "../../math/scalar.ts";
import { type DraftMotion, type Edit, ID, type Id, type Item, newItem, setIn } from "../document/draft.ts";
import { ownerOf } from "../document/owners.ts";
import { combineEdits, setField } from "./values.ts";

/** Adds a layer to the timeline or to a shot, just over the layer `belowId` if that is one of its own, and else on top. */
export function addLayer(parentId: Id, layer: Item, belowId?: Id): Edit {
  return (draft) => {
    const layers = ownerOf(draft, parentId)?.written.layers ?? [];
    const index = layers.findIndex((each) => each[ID] === belowId) + 1 || layers.length;
    return setField(parentId, ["layers"], layers.toSpliced(index, 0, layer))(draft);
  };
}

/** A copy of a layer, in which the layer and each of its keys has an identity of its own. */
export function copyOfLayer(layer: DraftMotion): DraftMotion {
  const tracks = Object.entries(layer.tracks ?? {}).map(([name, keys]) => [name, keys.map(newItem)]);
  return newItem({ ...layer, ...(layer.tracks && { tracks: Object.fromEntries(tracks) }) });
}

/** Moves a layer to an index in its list, from the bottom up, or as near to that as there is room. */
export function moveLayer(id: Id, index: number): Edit {
  return (draft) => {
    const layer = ownerOf(draft, id);
    const layers = layer?.parent?.written.layers;
    if (!layer || !layers) return draft;
    const from = layers.indexOf(layer.written);
    const to = clamp(index, 0, layers.length - 1);
    if (to === from) return draft;
    return setIn(draft, layer.path.slice(0, -1), layers.toSpliced(from, 1).toSpliced(to, 0, layer.written));
  };
}

/** Removes a layer's value, keys and driver for a parameter, which then follows the picture below. */
export function inheritParameter(id: Id, name: string): Edit {
  return combineEdits(...["scene", "tracks", "drivers"].map((field) => setField(id, [field, name], undefined)));
}

// The seam of a loop, where its end meets its start, as the shutter sees it.
import { itemAt, keysOf } from "../../base/lists.ts";
import { add, type Exact, type ExactPoint, log10, subtract, timesPowerOfTen } from "../../math/exact.ts";
import { clamp } from "../../math/scalar.ts";
import { differenceOf, LAYER_PARAMETERS, type LayeredScene, picturesOf } from "../../scene/layers.ts";
import type { ParameterName, Scene } from "../../scene/parameters.ts";
import { type Kind, LOG_ZOOM_RANGE, type Value } from "../../values/kinds.ts";
import type { LayerValues, Scope, Track } from "../model/timeline.ts";

/** The parameters that may end a loop at another value than they begin it, as a rotation from 0 to 360 does. */
function jumpingParametersOf({ tracks, drivers, duration }: Scope): ParameterName[] {
  const keyed = keysOf(tracks).filter((name) => {
    const track: Track<Value> = tracks[name] ?? [];
    const first = track[0];
    const last = track.at(-1);
    return first?.t === 0 && last?.t === duration && JSON.stringify(first.value) !== JSON.stringify(last.value);
  });
  return [...keyed, ...keysOf(drivers)];
}

/** The value that lies as far beyond `pivot` as `value` lies before it. A colour or a name stays at `pivot`. */
function reflected(kind: Kind, value: Value, pivot: Value): Value {
  if (kind.type === "number") return clamp(2 * Number(pivot) - Number(value), kind.min, kind.max);
  if (kind.type === "zoom") {
    const logPivot = log10(pivot as Exact);
    return timesPowerOfTen(pivot as Exact, clamp(2 * logPivot - log10(value as Exact), ...LOG_ZOOM_RANGE) - logPivot);
  }
  if (kind.type !== "point" && kind.type !== "center") return pivot;
  const part = (axis: 0 | 1): Exact => {
    const middle = (pivot as ExactPoint)[axis];
    return add(middle, subtract(middle, (value as ExactPoint)[axis]));
  };
  return [part(0), part(1)];
}

/** The values of a scene's own picture, and then of each of its layers. */
function valuesOfPictures(scene: LayeredScene): LayerValues[] {
  return picturesOf(scene).map((picture, index) => ({ ...picture, opacity: scene.layers?.[index - 1]?.opacity ?? 1 }));
}

/**
 * The scene of a subframe that lies across a loop's seam from its frame. A parameter that jumps at the seam carries on
 * its motion instead. That is the same picture if the jump cannot be seen, and avoids a double exposure if it can.
 * `edge` is the last time on the frame's side of the seam.
 */
export function sceneAcrossSeam(
  loop: Scope,
  edge: number,
  time: number,
  sceneAt: (time: number) => LayeredScene,
): LayeredScene {
  const wrapped = sceneAt(time);
  const names = [loop, ...(loop.layers ?? [])].flatMap(jumpingParametersOf);
  if (names.length === 0) return wrapped;
  const atEdge = valuesOfPictures(sceneAt(edge));
  const mirrored = valuesOfPictures(sceneAt(2 * edge - time));
  const pictures = valuesOfPictures(wrapped).map((values, index): LayerValues => {
    const continued = names.map((name) => [
      name,
      reflected(LAYER_PARAMETERS[name].kind, (mirrored[index] ?? values)[name], (atEdge[index] ?? values)[name]),
    ]);
    return { ...values, ...Object.fromEntries(continued) };
  });
  const scenes = pictures.map(({ opacity: _, ...scene }): Scene => scene);
  const layers = wrapped.layers?.map((layer, index) => ({
    ...layer,
    opacity: itemAt(pictures, index + 1).opacity,
    scene: differenceOf(itemAt(scenes, index + 1), itemAt(scenes, index)),
  }));
  return { ...itemAt(scenes, 0), ...(layers && { layers }) };
}

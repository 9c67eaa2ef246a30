// The seam of a loop, where its end meets its start, as the shutter sees it.
import { keysOf } from "../../base/lists.ts";
import { add, type Exact, type ExactPoint, log10, subtract, timesPowerOfTen } from "../../math/exact.ts";
import { clamp } from "../../math/scalar.ts";
import { PARAMETERS, type ParameterName, type Scene } from "../../scene/parameters.ts";
import { type Kind, LOG_ZOOM_RANGE, type Value } from "../../values/kinds.ts";
import type { Scope, Track } from "../model/timeline.ts";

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

/**
 * The scene of a subframe that lies across a loop's seam from its frame. A parameter that jumps at the seam carries on
 * its motion instead. That is the same picture if the jump cannot be seen, and avoids a double exposure if it can.
 * `edge` is the last time on the frame's side of the seam.
 */
export function sceneAcrossSeam(loop: Scope, edge: number, time: number, sceneAt: (time: number) => Scene): Scene {
  const wrapped = sceneAt(time);
  const names = jumpingParametersOf(loop);
  if (names.length === 0) return wrapped;
  const atEdge = sceneAt(edge);
  const mirrored = sceneAt(2 * edge - time);
  const continued = names.map((name) => [name, reflected(PARAMETERS[name].kind, mirrored[name], atEdge[name])]);
  return { ...wrapped, ...Object.fromEntries(continued) };
}

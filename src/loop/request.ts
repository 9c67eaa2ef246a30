import type { Size } from "../math/geometry.ts";
import { withoutLayers } from "../scene/layers.ts";
import type { Spot } from "../scene/spot.ts";
import { allScopes } from "../timeline/evaluate/scopes.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** What an endless zoom is made from, as plain JSON. */
export interface LoopRequest {
  readonly spot: Spot;
  /** The size, frame rate and title of the timeline to write. */
  readonly size: Size;
  readonly fps: number;
  readonly title?: string | undefined;
  /** Seconds. Without it, the loop is as long as a calm speed takes. */
  readonly duration?: number | undefined;
  /** The parts of the source timeline that a single frame's scene does not carry. */
  readonly leftOut: readonly string[];
}

/** An endless zoom, as plain JSON. */
export interface Loop {
  /** The timeline file. */
  readonly text: string;
  /** A sentence on the point, and one on the motion. */
  readonly summary: string;
  /** What could not be kept of the source. */
  readonly warnings: readonly string[];
}

const CAMERA = ["center", "zoom", "rotation"];

export function loopRequestOf(timeline: Timeline, spot: Spot): LoopRequest {
  const { size, fps, title, audio } = timeline;
  const scopes = allScopes(timeline);
  const animated = scopes.flatMap(({ tracks, drivers }) => Object.keys({ ...tracks, ...drivers }));
  const parts = {
    "keys and drivers": animated.some((name) => !CAMERA.includes(name)),
    "other shots": timeline.shots.length > 1,
    layers: scopes.some(({ layers }) => layers !== undefined),
    titles: scopes.some(({ titles }) => titles.length > 0),
    soundtrack: audio !== undefined,
  };
  const leftOut = Object.entries(parts).flatMap(([name, isThere]) => (isThere ? [name] : []));
  return { spot: { ...spot, scene: withoutLayers(spot.scene) }, size, fps, title, leftOut };
}

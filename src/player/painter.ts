import type { Size } from "../math/geometry.ts";
import type { Artwork } from "../render/stage/artwork.ts";
import type { Composition } from "../timeline/composition.ts";
import type { Timeline } from "../timeline/timeline.ts";

/** Where a timeline that is playing has got to. The timeline is the same object for as long as nothing is changed by hand. */
export interface Playhead {
  readonly timeline: Timeline;
  readonly time: number;
}

/** Puts frames on a canvas: a changing one as well as time allows, and a resting one at full quality, bit by bit. */
export interface Painter {
  readonly engine: "gpu" | "cpu";
  readonly isLost: boolean;
  /** Whether the picture is as good as it will get. */
  readonly isRefined: boolean;
  artwork: Artwork;
  /** Does now whatever would make a frame of this timeline stall. */
  prepare(timeline: Timeline): void;
  /** Call once an animation frame, with the same composition for as long as nothing changes. It never waits. */
  tick(now: number, composition: Composition, size: Size, playhead?: Playhead): void;
}

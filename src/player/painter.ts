import type { Size } from "../math/geometry.ts";
import type { Artwork } from "../render/stage/artwork.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Composition } from "../timeline/composition.ts";
import type { Timeline } from "../timeline/timeline.ts";

/** Where a timeline that is playing has got to. The timeline is the same object for as long as nothing is changed by hand. */
export interface Playhead {
  readonly timeline: Timeline;
  readonly time: number;
  /** Of what is leaving, where that has a clock of its own. */
  readonly leaving?: Playhead | undefined;
}

/** How the picture of a performance is put out. */
export interface Outlet {
  /** In device pixels, in place of the canvas's own. */
  readonly size?: Size | undefined;
  /** The most frames a second. */
  readonly fps?: number | undefined;
  readonly limitsFlashes: boolean;
  /** A name for each picture that is being shown, by which its cost is remembered. */
  readonly sources: readonly string[];
}

/** Puts frames on a canvas: a changing one as well as time allows, and a resting one at full quality, bit by bit. */
export interface Painter {
  readonly engine: "gpu" | "cpu";
  readonly isLost: boolean;
  /** Whether the picture is as good as it will get. */
  readonly isRefined: boolean;
  /** The fractal's resolution in the last moving frame, as a share of the full one. */
  readonly scale: number;
  artwork: Artwork;
  /** Only in a performance. */
  outlet: Outlet | undefined;
  /** Timelines that are still to be rehearsed, a little in each tick. */
  readonly unrehearsed: Timeline[];
  /** Whether a scene can be drawn without waiting for a compiler. If not, that is begun. */
  isReadyFor(scene: Scene, size: Size): boolean;
  dispose(): void;
  /** Does now whatever would make a frame of this timeline stall. */
  prepare(timeline: Timeline): void;
  /** Call once an animation frame, with the same composition for as long as nothing changes. It never waits. */
  tick(now: number, composition: Composition, size: Size, playhead?: Playhead): void;
}

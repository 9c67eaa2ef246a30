import type { Size } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Composition } from "../../timeline/evaluate/composition.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import type { Playhead } from "./playhead.ts";
import type { Precalculation } from "./precalculation.ts";

/** How the picture of a performance is put out. */
export interface OutputSettings {
  /** In device pixels, in place of the canvas's own. */
  readonly size?: Size | undefined;
  /** The most frames a second. */
  readonly fps?: number | undefined;
  readonly limitsFlashes: boolean;
}

/** Puts frames on a canvas: a changing one as well as time allows, and a resting one at full quality, bit by bit. */
export interface RealTimeRenderer {
  readonly engine: "gpu" | "cpu";
  readonly isLost: boolean;
  /** Whether the picture is as good as it will get. */
  readonly isRefined: boolean;
  /** The fractal's resolution in the last moving frame, as a share of the full one. */
  readonly scale: number;
  titleAssets: TitleAssets;
  /** Only in a performance. */
  outputSettings: OutputSettings | undefined;
  /** Timelines that are still to be rehearsed, a little in each tick. */
  readonly warmUpQueue: Timeline[];
  /** Whether a scene can be drawn without waiting for a compiler. If not, that is begun. */
  isReadyFor(scene: Scene, size: Size): boolean;
  dispose(): void;
  /** Does now whatever would make a frame of this timeline stall. */
  prepare(timeline: Timeline): void;
  /** The work before a timeline starts from this place, if the renderer has any. `tick` is not to be called while it runs. */
  precalculate?(playhead: Playhead, size: Size): Precalculation;
  /** Call once an animation frame, with the same composition for as long as nothing changes. It never waits. */
  tick(now: number, composition: Composition, size: Size, playhead?: Playhead): void;
}

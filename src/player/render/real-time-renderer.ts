import type { Size } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Composition } from "../../timeline/evaluate/composition.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import type { Playhead } from "./playhead.ts";
import type { Precalculation } from "./precalculation.ts";

/** The output settings of a live performance. */
export interface OutputSettings {
  /** The size to render at, in device pixels, in place of the canvas's own size. */
  readonly size?: Size | undefined;
  /** The highest frame rate. */
  readonly fps?: number | undefined;
  readonly limitsFlashes: boolean;
}

/**
 * Draws frames on a canvas. A moving picture is drawn as well as time allows, and a paused picture is refined
 * progressively to full quality.
 */
export interface RealTimeRenderer {
  readonly engine: "gpu" | "cpu";
  /** Whether the WebGL context has been lost. */
  readonly isLost: boolean;
  /** Whether the picture is as good as it will get. */
  readonly isRefined: boolean;
  /** The fractal's resolution in the last moving frame, as a share of the full resolution. */
  readonly scale: number;
  titleAssets: TitleAssets;
  /** Undefined outside a live performance. */
  outputSettings: OutputSettings | undefined;
  /**
   * The timelines whose shaders are still to be warmed up. The caller appends to it, and each tick does a little of the
   * work.
   */
  readonly warmUpQueue: Timeline[];
  /** Whether a scene can be drawn without waiting for the shader compiler. If not, this starts the compilation. */
  isReadyFor(scene: Scene, size: Size): boolean;
  dispose(): void;
  /** Compiles a timeline's shaders now, so that none of its frames stalls. */
  prepare(timeline: Timeline): void;
  /**
   * The work to do before playback starts from this playhead, if the renderer has any. Do not call `tick` while it
   * runs.
   */
  precalculate?(playhead: Playhead, size: Size): Precalculation;
  /**
   * Call once per animation frame, with the same composition object for as long as nothing changes. It never blocks.
   */
  tick(now: number, composition: Composition, size: Size, playhead?: Playhead): void;
}

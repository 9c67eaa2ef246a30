import type { Scene } from "../scene/parameters.ts";
import type { Composition } from "../timeline/evaluate/composition.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import type { TitleAssets } from "../titles/assets.ts";
import type { Clock } from "./clock.ts";
import type { Playhead } from "./render/playhead.ts";
import type { OutputSettings } from "./render/real-time-renderer.ts";

export type Transport = Pick<Clock, "time" | "playing" | "play" | "pause" | "seek">;

export interface SourceFrame {
  readonly composition: Composition;
  /** Where playback is heading, so that zoom images can be drawn ahead. Undefined unless it runs forward. */
  readonly playhead: Playhead | undefined;
}

/**
 * Supplies a player's frames in place of the player's own timeline and clock, as a live performance does. The player
 * calls the source, and the source knows nothing of the player.
 */
export interface FrameSource extends Transport {
  readonly titleAssets: TitleAssets;
  readonly outputSettings: OutputSettings;
  /** Every timeline that the source may show. The player warms up their shaders whenever this is a new array. */
  readonly warmUpTimelines: readonly Timeline[];
  /**
   * The frame at `now`, in milliseconds of `performance.now()`, with the parameters in `held` overridden. If the result
   * is undefined, the last picture stays on the canvas.
   */
  frameAt(now: number, held: Partial<Scene>): SourceFrame | undefined;
}

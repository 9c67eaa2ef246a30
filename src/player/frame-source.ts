import type { Composition } from "../timeline/evaluate/composition.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import type { TitleAssets } from "../titles/assets.ts";
import type { Clock } from "./clock.ts";
import type { OutputSettings, Playhead } from "./render/real-time-renderer.ts";

export type Transport = Pick<Clock, "time" | "playing" | "play" | "pause" | "seek">;

/** Decides a player's frames in place of its own timeline and clock, as a live set does. */
export interface FrameSource extends Transport {
  readonly titleAssets: TitleAssets;
  readonly outputSettings: OutputSettings;
  /** All that it may show. Another list is rehearsed anew. */
  readonly warmUpTimelines: readonly Timeline[];
  /** The frame for this moment, in milliseconds of `performance.now()`. Without one, the last picture stays. */
  frameAt(now: number): { composition: Composition; playhead: Playhead | undefined } | undefined;
}

import type { Artwork } from "../render/stage/artwork.ts";
import type { Composition } from "../timeline/composition.ts";
import type { Timeline } from "../timeline/timeline.ts";
import type { Clock } from "./clock.ts";
import type { Outlet, Playhead } from "./painter.ts";

export type Transport = Pick<Clock, "time" | "playing" | "play" | "pause" | "seek">;

/** Decides a player's frames in place of its own timeline and clock, as a live set does. */
export interface Director extends Transport {
  readonly artwork: Artwork;
  readonly outlet: Outlet;
  /** All that it may show. Another list is rehearsed anew. */
  readonly repertoire: readonly Timeline[];
  /** The frame for this moment, in milliseconds of `performance.now()`. Without one, the last picture stays. */
  direct(now: number): { composition: Composition; playhead: Playhead | undefined } | undefined;
}

import type { Timeline } from "../../timeline/model/timeline.ts";

/**
 * The position of playback on a timeline. Zoom plans are cached by the identity of `timeline`, so an unchanged timeline
 * must stay the same object.
 */
export interface Playhead {
  readonly timeline: Timeline;
  readonly time: number;
  /** The timeline's seconds per real second. The default is 1. */
  readonly rate?: number;
  /** Whether playback wraps round at the timeline's end. */
  readonly loops?: boolean;
  /** The playheads of the shots under the top shot, from the top down, where those have clocks of their own. */
  readonly beneath?: readonly Playhead[] | undefined;
}

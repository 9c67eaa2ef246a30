import type { Timeline } from "../../timeline/model/timeline.ts";

/** Where a timeline that is playing has got to. The timeline is the same object for as long as its fields are. */
export interface Playhead {
  readonly timeline: Timeline;
  readonly time: number;
  /** Its seconds in a real one, if not 1. */
  readonly rate?: number;
  /** Whether it goes round at the end. */
  readonly loops?: boolean;
  /** The playheads of the shots under the top shot, from the top down, where those have clocks of their own. */
  readonly beneath?: readonly Playhead[] | undefined;
}

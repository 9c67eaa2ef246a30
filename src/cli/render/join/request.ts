import type { Clip, Segment } from "../../../export/plan/clip.ts";
import type { SegmentStore } from "../segment-store.ts";

/** Everything that is needed to join a clip's segments into its output. */
export interface JoinRequest {
  readonly clip: Clip;
  /** The segments in order. Each arrives when it is finished, so joining can overlap with drawing. */
  readonly segments: AsyncIterable<Segment>;
  readonly store: Pick<SegmentStore, "pathOf" | "temporaryPath">;
  /** The path of a file that holds only the clip's sound. */
  readonly soundPath: string | undefined;
  /** The timeline's text, to embed in the output's metadata. */
  readonly embedded: string | undefined;
  /** The output's path, as the user gave it. */
  readonly output: string;
  readonly signal: AbortSignal;
}

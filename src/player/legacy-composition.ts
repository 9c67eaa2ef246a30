import type { Composition, ShotState } from "../timeline/evaluate/composition.ts";
import { type Blend, isJoin, topLeafOf } from "../timeline/model/picture-tree.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** The names under which scripts may read `window.escapement.composition`. They describe two shots at most. */
export interface LegacyComposition {
  /** @deprecated The top leaf's `shotTimeline`. */
  readonly strand: Timeline;
  /** @deprecated The root join's `under` and `blend`. */
  readonly leaving: (ShotState & Blend & { readonly strand: Timeline }) | undefined;
}

export function withLegacyNames(composition: Composition): Composition & LegacyComposition {
  const { shots } = composition;
  const strand = topLeafOf(shots).shotTimeline;
  if (!isJoin(shots)) return { ...composition, strand, leaving: undefined };
  const under = topLeafOf(shots.under);
  return { ...composition, strand, leaving: { ...under, ...shots.blend, strand: under.shotTimeline } };
}

import type { Size, Tile } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import type { ShotState } from "../timeline/evaluate/composition.ts";
import { subframesOf } from "../timeline/evaluate/shutter.ts";
import type { Sources } from "./zoom/zoom-image.ts";

/** All that decides the pixels of one shot. */
export interface RenderRequest {
  readonly scene: Scene;
  readonly size: Size;
  readonly samples: number;
  /** For motion blur, the scene of each sample. The effects are still those of `scene`. */
  readonly subframes?: readonly Scene[] | undefined;
  /** Whether the parts that look settled after the first few samples go without the rest. */
  readonly isAdaptive?: boolean;
  /** The strength of an unsharp mask, for a picture that will be enlarged. Only a renderer that `sharpens` has one. */
  readonly sharpening?: number;
  /** The part to draw, if not all. Its corner must be even. */
  readonly tile?: Tile | undefined;
  /** Whether the rows under a letterbox are drawn too, as for a wipe, which ranks the counts of the whole picture. */
  readonly drawsHiddenRows?: boolean;
  /** The zoom images of a dive, to resample in place of iterating. */
  readonly sources?: Sources | undefined;
}

/** With the motion of a frame at this rate. */
export function renderRequestOf(
  side: ShotState,
  size: Size,
  samples: number,
  fps = side.shotTimeline.fps,
): RenderRequest {
  return { scene: side.scene, size, samples, subframes: subframesOf(side, fps, samples) };
}

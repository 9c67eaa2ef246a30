import type { Size, Tile } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import type { ShownTitle } from "../scene/title.ts";
import type { Composition, ShotState } from "../timeline/evaluate/composition.ts";
import { subframesOf } from "../timeline/evaluate/shutter.ts";
import { mapLeaves, type PictureTree } from "../timeline/model/picture-tree.ts";
import type { ZoomSources } from "./zoom/zoom-image.ts";

/** All that decides the pixels of one shot. */
export interface RenderRequest {
  readonly scene: Scene;
  readonly size: Size;
  /** The number of samples for each pixel. */
  readonly samples: number;
  /** For motion blur, the scene of each sample. The effects are still those of `scene`. */
  readonly subframes?: readonly Scene[] | undefined;
  /**
   * `true` gives the later samples only to the pixels that still change. `false` also forbids the optimisations that move a
   * sample within its pixel.
   */
  readonly isAdaptive?: boolean;
  /** The strength of an unsharp mask, for a picture that will be enlarged. Only a renderer that `sharpens` applies it. */
  readonly sharpening?: number;
  /** The part of the picture to draw, if not all of it. Its corner must be even. */
  readonly tile?: Tile | undefined;
  /** Whether rows that an effect hides are drawn too. A wipe needs that, since it ranks the counts of the whole picture. */
  readonly drawsHiddenRows?: boolean;
  /** Zoom images to resample, in place of iterating. */
  readonly sources?: ZoomSources | undefined;
  /** Without this, a scene with trails is drawn as its first frame, which has no echo. */
  readonly trails?: TrailsRequest | undefined;
}

/** Where a frame's echo comes from. */
export interface TrailsRequest {
  /** Names a run of frames that echo one another. The renderer keeps the latest few of each. */
  readonly history: string;
  /** The frame's time in that run, in seconds. */
  readonly time: number;
  /**
   * For a recorded frame: the request for the shot one delay earlier, if it had begun. A real-time frame has no such
   * function, and echoes the kept frame that is nearest in time.
   */
  readonly earlier?: (() => RenderRequest | undefined) | undefined;
  /** How many recorded frames to keep for those that follow. Without this, the frame is kept for real-time frames. */
  readonly framesKept?: number | undefined;
}

/** All that decides the pixels of one frame. */
export interface FrameRequest {
  readonly shots: PictureTree<RenderRequest>;
  /** From back to front. */
  readonly titles: readonly ShownTitle[];
  /** The size at which the titles are drawn. Smaller shots are enlarged to it if there are titles. */
  readonly size: Size;
}

/** The request for a shot, with the motion blur of a frame at this rate. */
export function renderRequestOf(
  shot: ShotState,
  size: Size,
  samples: number,
  fps = shot.shotTimeline.fps,
): RenderRequest {
  return { scene: shot.scene, size, samples, subframes: subframesOf(shot, fps, samples) };
}

/** The request for a composition's frame. `requestFor` makes the render request of each of its shots. */
export function frameRequestOf(
  { shots, titles }: Composition,
  size: Size,
  requestFor: (shot: ShotState) => RenderRequest,
): FrameRequest {
  return { shots: mapLeaves(shots, requestFor), titles, size };
}

import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";

/** All that decides a frame's pixels. Plain JSON. */
export interface Exposure {
  readonly scene: Scene;
  readonly size: Size;
  readonly samples: number;
  /** For motion blur, the scene of each sample. The effects are still those of `scene`. */
  readonly moments?: readonly Scene[] | undefined;
}

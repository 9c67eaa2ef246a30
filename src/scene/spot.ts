import type { Size, Vector } from "../math/geometry.ts";
import type { Scene } from "./parameters.ts";

/** A place in a picture round which to search, as plain JSON. */
export interface Spot {
  readonly scene: Scene;
  readonly size: Size;
  /** In pixels from the middle of the picture. */
  readonly offset: Vector;
}

import type { Size, Vector } from "../math/geometry.ts";
import { type Camera, logPixelStep, offsetOf, turnToPlane, turnToScreen } from "../values/camera.ts";
import { isProjected, type Projection } from "../values/projection.ts";

/** A camera and the size of its picture. */
export interface View<C extends Camera = Camera> {
  readonly scene: C;
  readonly size: Size;
}

/** Where one view lies on a base view. Lengths are in the base view's pixels, and positions are from its middle. */
export interface Overlay {
  readonly middle: Vector;
  /** The steps on the base view for one pixel of the overlaid view: to the right, and down. */
  readonly right: Vector;
  readonly down: Vector;
  /** The base view's pixels across one pixel of the overlaid view. */
  readonly density: number;
  /** The overlaid view's bounding box: the least x and y, and the greatest. */
  readonly box: readonly [Vector, Vector];
}

export function overlay(given: View, on: View<Camera & Partial<Projection>>): Overlay {
  // A globe or a panorama stays where it is on the screen however the camera moves.
  const isFixed = isProjected({ projection: on.scene.projection ?? "flat" });
  const view = isFixed ? { scene: on.scene, size: given.size } : given;
  const density = 10 ** (logPixelStep(view.scene, view.size) - logPixelStep(on.scene, on.size));
  const middle = offsetOf(on.scene, on.size, view.scene.center);
  const right = turnToScreen(on.scene, turnToPlane(view.scene, [density, 0]));
  const down = turnToScreen(on.scene, turnToPlane(view.scene, [0, density]));
  const reach = (axis: 0 | 1): number =>
    (Math.abs(right[axis]) * view.size.width + Math.abs(down[axis]) * view.size.height) / 2;
  const corner = (sign: number): Vector => [middle[0] + sign * reach(0), middle[1] + sign * reach(1)];
  return { middle, right, down, density, box: [corner(-1), corner(1)] };
}

/** The share of the overlaid view's box that lies within a picture of this size. */
export function coverage({ box: [low, high] }: Overlay, { width, height }: Size): number {
  const share = (axis: 0 | 1, half: number): number =>
    Math.max(Math.min(high[axis], half) - Math.max(low[axis], -half), 0) / (high[axis] - low[axis]);
  return share(0, width / 2) * share(1, height / 2) || 0;
}

import type { Size, Vector } from "../../math/geometry.ts";
import { overlay, type View } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { logPixelStep, pointAt } from "../../values/camera.ts";
import { MARGIN, type ZoomImage, zoomImageOf } from "./zoom-image.ts";

/** A box that holds some frames, in the pixels of one of them, from its middle. */
export interface Region {
  readonly base: View<Scene>;
  readonly middle: Vector;
  readonly size: Size;
  /** Those of the optional frames that it holds too. */
  readonly alsoHeld: readonly Scene[];
}

/** An optional frame that reaches further than this past the others is on the far side of a cut. */
const FURTHEST = 1.25;

export function regionHolding(base: View<Scene>, scenes: readonly Scene[], optional: readonly Scene[]): Region {
  const cornersOf = (scene: Scene): readonly Vector[] => overlay({ scene, size: base.size }, base).box;
  const reachOf = (corners: readonly Vector[]): number => Math.max(...corners.flat().map(Math.abs));
  const needed = scenes.flatMap(cornersOf);
  const alsoHeld = optional.filter((scene) => reachOf(cornersOf(scene)) < FURTHEST * reachOf(needed));
  const corners = [...needed, ...alsoHeld.flatMap(cornersOf)];
  const xs = corners.map(([x]) => x);
  const ys = corners.map(([, y]) => y);
  const left = Math.min(...xs);
  const right = Math.max(...xs);
  const top = Math.min(...ys);
  const bottom = Math.max(...ys);
  return {
    base,
    // Whole pixels, so that a dive straight down keeps its centre, and with it its reference orbit.
    middle: [Math.round((left + right) / 2), Math.round((top + bottom) / 2)],
    size: { width: right - left, height: bottom - top },
    alsoHeld,
  };
}

/** `density` is the zoom image's samples along a pixel of the region's base. */
export function imageSizeOf({ size }: Pick<Region, "size">, density: number): Size {
  const side = (pixels: number): number => 2 * Math.ceil((pixels * density) / 2 + MARGIN);
  return { width: side(size.width), height: side(size.height) };
}

/** The zoom image that holds a region. */
export function imageOf(region: Region, density: number): ZoomImage {
  const { scene, size } = region.base;
  const logStep = logPixelStep(scene, size) - Math.log10(density);
  return zoomImageOf(scene, pointAt(scene, size, region.middle), imageSizeOf(region, density), logStep);
}

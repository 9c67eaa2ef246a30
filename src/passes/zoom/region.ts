import type { Size, Vector } from "../../math/geometry.ts";
import { overlay, type View } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { logPixelStep, pointAt } from "../../values/camera.ts";
import { FILTER_MARGIN, type ZoomImage, zoomImageOf } from "./zoom-image.ts";

/** The bounding box of some frames. It is measured in the pixels of one of them, `base`, from that frame's middle. */
export interface Region {
  readonly base: View<Scene>;
  readonly middle: Vector;
  readonly size: Size;
  /** The optional frames that the box holds too. */
  readonly optionalScenes: readonly Scene[];
}

/** An optional frame that reaches this many times as far as the required frames is taken to lie across a cut. */
const MAX_OPTIONAL_REACH = 1.25;

/** The region that holds the frames of `scenes`, and each frame of `optional` that enlarges it only a little. */
export function regionHolding(base: View<Scene>, scenes: readonly Scene[], optional: readonly Scene[]): Region {
  const cornersOf = (scene: Scene): readonly Vector[] => overlay({ scene, size: base.size }, base).box;
  const reachOf = (corners: readonly Vector[]): number => Math.max(...corners.flat().map(Math.abs));
  const needed = scenes.flatMap(cornersOf);
  const optionalScenes = optional.filter((scene) => reachOf(cornersOf(scene)) < MAX_OPTIONAL_REACH * reachOf(needed));
  const corners = [...needed, ...optionalScenes.flatMap(cornersOf)];
  const xs = corners.map(([x]) => x);
  const ys = corners.map(([, y]) => y);
  const left = Math.min(...xs);
  const right = Math.max(...xs);
  const top = Math.min(...ys);
  const bottom = Math.max(...ys);
  return {
    base,
    // Rounded to whole pixels, so that a dive straight down keeps its centre, and therefore its reference orbit.
    middle: [Math.round((left + right) / 2), Math.round((top + bottom) / 2)],
    size: { width: right - left, height: bottom - top },
    optionalScenes,
  };
}

/** The size of a region's zoom image. `density` is the image's samples along one pixel of the region's base. */
export function imageSizeOf({ size }: Pick<Region, "size">, density: number): Size {
  const side = (pixels: number): number => 2 * Math.ceil((pixels * density) / 2 + FILTER_MARGIN);
  return { width: side(size.width), height: side(size.height) };
}

/** The zoom image that holds a region. */
export function imageOf(region: Region, density: number): ZoomImage {
  const { scene, size } = region.base;
  const logStep = logPixelStep(scene, size) - Math.log10(density);
  return zoomImageOf(scene, pointAt(scene, size, region.middle), imageSizeOf(region, density), logStep);
}

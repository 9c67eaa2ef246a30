import { log10, timesPowerOfTen } from "../../math/exact.ts";
import { type Size, scaleSize } from "../../math/geometry.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import { withEachPicture } from "../../scene/layers.ts";
import type { View } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { type Camera, logPixelStep } from "../../values/camera.ts";
import { isLandscape } from "../../values/landscape.ts";
import { distanceShare, fractalKey } from "../iterate/field.ts";
import type { GroundScene } from "../landscape/ground-map.ts";

/** A view whose field is iterated once, and then resampled for many frames of a zoom. */
export interface ZoomImage extends View<Scene> {
  /** The `fractalKey` of the scenes that the image can show. */
  readonly fractal: string;
}

/**
 * The zoom images that a frame is resampled from: `outer` holds the whole frame, and the finer `inner` fades in over
 * it.
 */
export interface ZoomSources {
  readonly outer: ZoomImage;
  readonly inner?: ZoomImage | undefined;
  /** The fade, from 0 to 1. At 1 the inner image alone is shown wherever it reaches. */
  readonly blend: number;
  /** The resampling filter's taps along each side of a pixel. */
  readonly taps: number;
}

/** The samples round a zoom image's edge that only the resampling filter reads. */
export const FILTER_MARGIN = 4;

/**
 * A zoom image with the scene's iteration limit and field layout. `logStep` is log₁₀ of the distance between its
 * samples.
 */
export function zoomImageOf(scene: Scene, center: Camera["center"], size: Size, logStep: number): ZoomImage {
  const zoom = timesPowerOfTen(1, logPixelStep(scene, size) + log10(scene.zoom) - logStep);
  // Whether a field holds distances can depend on the zoom, and the image has another zoom than the scene. So the
  // layout is pinned: `depthContrast` is off, and an invisible outline asks for distances if the scene has them.
  const pinned = withEachPicture(scene, (picture) => ({
    depthContrast: 0,
    outline: distanceShare(picture) > 0 ? Number.MIN_VALUE : picture.outline,
    iterations: iterationLimit(picture),
  }));
  const ground: Pick<GroundScene, "groundMap"> = isLandscape(scene) ? { groundMap: "zoom image" } : {};
  return {
    scene: { ...pinned, ...ground, center, zoom },
    size,
    fractal: fractalKey(scene),
  };
}

/** A zoom image of the same region, with `scale` times as many samples along each side. */
export function rescaled(zoomImage: ZoomImage, scale: number): ZoomImage {
  return { ...zoomImage, size: scaleSize(zoomImage.size, scale) };
}

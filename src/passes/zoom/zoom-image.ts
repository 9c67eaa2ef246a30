import { log10, timesPowerOfTen } from "../../math/exact.ts";
import { pixelsIn, type Size, scaleSize } from "../../math/geometry.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { View } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { type Camera, logPixelStep } from "../../values/camera.ts";
import { distanceShare, fractalKey } from "../iterate/field.ts";

/** A field that many frames are resampled from. */
export interface ZoomImage extends View<Scene> {
  /** The `fractalKey` of the scenes that it can show. */
  readonly fractal: string;
}

/** What a frame is resampled from: a zoom image that holds all of it, and a finer one that fades in over that. */
export interface ZoomSources {
  readonly outer: ZoomImage;
  readonly inner?: ZoomImage | undefined;
  /** At 1 the inner one stands alone wherever it reaches. */
  readonly blend: number;
  /** Taps along each side of a pixel. */
  readonly taps: number;
}

/** Pixels round a zoom image's edge that only the filter reaches. */
export const MARGIN = 4;

/** A zoom image of this size and pixel step, with the iterations and the layout of the scene's own field. */
export function zoomImageOf(scene: Scene, center: Camera["center"], size: Size, logStep: number): ZoomImage {
  const zoom = timesPowerOfTen(1, logPixelStep(scene, size) + log10(scene.zoom) - logStep);
  // At another zoom the distance might come or go by itself, so the faintest outline asks for it.
  const layout = { depthContrast: 0, outline: distanceShare(scene) > 0 ? Number.MIN_VALUE : scene.outline };
  return {
    scene: { ...scene, ...layout, center, zoom, iterations: iterationLimit(scene) },
    size,
    fractal: fractalKey(scene),
  };
}

/** The same region, with more or fewer pixels. */
export function rescaled(zoomImage: ZoomImage, scale: number): ZoomImage {
  return { ...zoomImage, size: scaleSize(zoomImage.size, scale) };
}

export const pixelsOf = ({ size }: { readonly size: Size }): number => pixelsIn(size);

import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import type { ZoomImage, ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { coverage, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { logPixelStep } from "../../values/camera.ts";

/** A zoom image that covers this share of a frame counts as covering all of it. */
export const FULL_COVERAGE = 0.995;
/** The inner image must cover this share of the frame. A smaller patch of detail would only distract. */
const MIN_INNER_COVERAGE = 0.35;
/** log₁₀ of the range of densities in which a zoom image is of use, from most magnified to most shrunk. */
const LOG_DENSITY_RANGE = [-2.4, 1.7] as const;

/**
 * Chooses a frame's sources among the cached zoom images. The outer is the finest image that covers the frame, or else
 * the image that covers most of it. The inner is the widest image that is finer. `share` and `density` are the outer
 * image's.
 */
export function chooseSources(
  scene: Scene,
  size: Size,
  ready: readonly ZoomImage[],
): (ZoomSources & { readonly share: number; readonly density: number }) | undefined {
  const fractal = fractalKey(scene);
  const logStep = logPixelStep(scene, size);
  const isNear = (zoomImage: ZoomImage): boolean => {
    const logDensity = logStep - logPixelStep(zoomImage.scene, zoomImage.size);
    return logDensity > LOG_DENSITY_RANGE[0] && logDensity < LOG_DENSITY_RANGE[1];
  };
  const candidates = ready
    .filter((zoomImage) => zoomImage.fractal === fractal && isNear(zoomImage))
    .map((zoomImage) => {
      const frameOverlay = overlay({ scene, size }, zoomImage);
      return {
        zoomImage,
        density: frameOverlay.density,
        share: Math.min(coverage(frameOverlay, zoomImage.size), FULL_COVERAGE),
      };
    })
    .filter(({ share }) => share > 0.01)
    .sort((a, b) => b.share - a.share || b.density - a.density);
  const [outer] = candidates;
  if (!outer) return undefined;
  const inner = candidates.find(({ density, share }) => density > outer.density && share > MIN_INNER_COVERAGE);
  const blend = clamp(
    Math.log((inner?.share ?? 0) / MIN_INNER_COVERAGE) / Math.log(FULL_COVERAGE / MIN_INNER_COVERAGE),
    0,
    1,
  );
  return {
    outer: outer.zoomImage,
    inner: inner?.zoomImage,
    blend,
    taps: 1,
    share: outer.share,
    density: outer.density,
  };
}

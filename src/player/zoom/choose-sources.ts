import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import type { ZoomImage, ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { coverage, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { logPixelStep } from "../../values/camera.ts";

export const WHOLE = 0.995;
/** A smaller patch of detail would only distract. */
const SMALLEST_SHARE = 0.35;
/** log₁₀ of the densities between which a zoom image shows anything: magnified, and shrunk. */
const LOG_DENSITY_RANGE = [-2.4, 1.7] as const;

/** The finest zoom image that fills the view, and over it the widest that is finer. Failing that, whatever fills most. */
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
  const placed = ready
    .filter((zoomImage) => zoomImage.fractal === fractal && isNear(zoomImage))
    .map((zoomImage) => {
      const laid = overlay({ scene, size }, zoomImage);
      return { zoomImage, density: laid.density, share: Math.min(coverage(laid, zoomImage.size), WHOLE) };
    })
    .filter(({ share }) => share > 0.01)
    .sort((a, b) => b.share - a.share || b.density - a.density);
  const [outer] = placed;
  if (!outer) return undefined;
  const inner = placed.find(({ density, share }) => density > outer.density && share > SMALLEST_SHARE);
  const blend = clamp(Math.log((inner?.share ?? 0) / SMALLEST_SHARE) / Math.log(WHOLE / SMALLEST_SHARE), 0, 1);
  return {
    outer: outer.zoomImage,
    inner: inner?.zoomImage,
    blend,
    taps: 1,
    share: outer.share,
    density: outer.density,
  };
}

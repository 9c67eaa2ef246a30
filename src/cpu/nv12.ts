import type { Nv12 } from "../passes/output.ts";
import type { Image } from "./engine.ts";

// The BT.709 weights of the primaries in luma.
export const RED_WEIGHT = 0.2126;
export const GREEN_WEIGHT = 0.7152;
export const BLUE_WEIGHT = 0.0722;

/**
 * Converts an image to limited-range BT.709 4:2:0, as glsl/output/nv12.glsl does on a GPU. It adds no dither, since the
 * image already has some.
 */
export function toNv12({ bytes: rgba, width, height }: Image): Nv12 {
  const stride = width + (width & 1);
  const rows = height + (height & 1);
  const planes = new Uint8ClampedArray(stride * rows * 1.5);
  for (let top = 0; top < rows; top += 2) {
    for (let left = 0; left < stride; left += 2) {
      let cbSum = 0;
      let crSum = 0;
      for (let corner = 0; corner < 4; corner++) {
        const x = left + (corner & 1);
        const y = top + (corner >> 1);
        const at = (Math.min(y, height - 1) * width + Math.min(x, width - 1)) * 4;
        const red = rgba[at] ?? 0;
        const blue = rgba[at + 2] ?? 0;
        const luma = RED_WEIGHT * red + GREEN_WEIGHT * (rgba[at + 1] ?? 0) + BLUE_WEIGHT * blue;
        planes[y * stride + x] = 16 + (219 / 255) * luma;
        cbSum += (blue - luma) / (2 - 2 * BLUE_WEIGHT);
        crSum += (red - luma) / (2 - 2 * RED_WEIGHT);
      }
      const chroma = (rows + top / 2) * stride + left;
      planes[chroma] = 128 + (224 / 255) * (cbSum / 4);
      planes[chroma + 1] = 128 + (224 / 255) * (crSum / 4);
    }
  }
  const layout = [0, rows * stride].map((offset) => ({ offset, stride }));
  return { bytes: new Uint8Array(planes.buffer), layout };
}

import type { Nv12 } from "../passes/output.ts";
import type { Image } from "./engine.ts";

const RED = 0.2126;
const GREEN = 0.7152;
const BLUE = 0.0722;

/** Limited-range BT.709 4:2:0, as glsl/output/nv12.glsl gives on a GPU. The image is dithered already. */
export function toNv12({ bytes: rgba, width, height }: Image): Nv12 {
  const stride = width + (width & 1);
  const rows = height + (height & 1);
  const planes = new Uint8ClampedArray(stride * rows * 1.5);
  for (let top = 0; top < rows; top += 2) {
    for (let left = 0; left < stride; left += 2) {
      let blueness = 0;
      let redness = 0;
      for (let corner = 0; corner < 4; corner++) {
        const x = left + (corner & 1);
        const y = top + (corner >> 1);
        const at = (Math.min(y, height - 1) * width + Math.min(x, width - 1)) * 4;
        const red = rgba[at] ?? 0;
        const blue = rgba[at + 2] ?? 0;
        const luma = RED * red + GREEN * (rgba[at + 1] ?? 0) + BLUE * blue;
        planes[y * stride + x] = 16 + (219 / 255) * luma;
        blueness += (blue - luma) / (2 - 2 * BLUE);
        redness += (red - luma) / (2 - 2 * RED);
      }
      const chroma = (rows + top / 2) * stride + left;
      planes[chroma] = 128 + (224 / 255) * (blueness / 4);
      planes[chroma + 1] = 128 + (224 / 255) * (redness / 4);
    }
  }
  const layout = [0, rows * stride].map((offset) => ({ offset, stride }));
  return { bytes: new Uint8Array(planes.buffer), layout };
}

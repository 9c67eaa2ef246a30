import { BLUE_WEIGHT, GREEN_WEIGHT, RED_WEIGHT } from "../../cpu/nv12.ts";
import type { Size } from "../../math/geometry.ts";
import { ditherAt } from "./raw-frames.ts";
import type { VideoPixels } from "./video-encoder.ts";

const MAX_LEVEL = 65_535;

/** For each 2×2 block: the sums of Cb·alpha, of Cr·alpha, and of alpha. */
interface ChromaSums {
  readonly sums: Float32Array;
  readonly columns: number;
  readonly rows: number;
}

/**
 * Writes the planes of Cb and Cr. A decoder interpolates chroma between blocks, so a block that is wholly transparent
 * takes the colour of its neighbours. Left grey, it would drain the colour from the edge beside it.
 */
function writeChroma({ sums, columns, rows }: ChromaSums, planes: Uint8ClampedArray): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const block = row * columns + column;
      const reach = (sums[3 * block + 2] ?? 0) > 0 ? 0 : 1;
      let cb = 0;
      let cr = 0;
      let alpha = 0;
      for (let y = Math.max(row - reach, 0); y <= Math.min(row + reach, rows - 1); y++) {
        for (let x = Math.max(column - reach, 0); x <= Math.min(column + reach, columns - 1); x++) {
          const at = 3 * (y * columns + x);
          cb += sums[at] ?? 0;
          cr += sums[at + 1] ?? 0;
          alpha += sums[at + 2] ?? 0;
        }
      }
      const scale = alpha > 0 ? 224 / alpha : 0;
      planes[block] = 128 + scale * cb;
      planes[columns * rows + block] = 128 + scale * cr;
    }
  }
}

/**
 * Converts 16-bit RGBA with straight alpha to limited-range BT.709 4:2:0 and a plane of alpha. Chroma is weighted by
 * alpha, so that the black of transparent pixels does not tint an edge.
 */
export function toI420A(rgba16: Uint16Array, { width, height }: Size): VideoPixels {
  const columns = Math.ceil(width / 2);
  const rows = Math.ceil(height / 2);
  const cbOffset = width * height;
  const crOffset = cbOffset + columns * rows;
  const alphaOffset = crOffset + columns * rows;
  const planes = new Uint8ClampedArray(alphaOffset + width * height);
  const sums = new Float32Array(3 * columns * rows);
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const red = (rgba16[4 * pixel] ?? 0) / MAX_LEVEL;
      const green = (rgba16[4 * pixel + 1] ?? 0) / MAX_LEVEL;
      const blue = (rgba16[4 * pixel + 2] ?? 0) / MAX_LEVEL;
      const alpha = (rgba16[4 * pixel + 3] ?? 0) / MAX_LEVEL;
      const luma = RED_WEIGHT * red + GREEN_WEIGHT * green + BLUE_WEIGHT * blue;
      planes[pixel] = 16 + 219 * luma + ditherAt(x, y);
      planes[alphaOffset + pixel] = 255 * alpha;
      const at = 3 * ((y >> 1) * columns + (x >> 1));
      sums[at] = (sums[at] ?? 0) + (alpha * (blue - luma)) / (2 - 2 * BLUE_WEIGHT);
      sums[at + 1] = (sums[at + 1] ?? 0) + (alpha * (red - luma)) / (2 - 2 * RED_WEIGHT);
      sums[at + 2] = (sums[at + 2] ?? 0) + alpha;
    }
  }
  writeChroma({ sums, columns, rows }, planes.subarray(cbOffset, alphaOffset));
  const layout = [
    { offset: 0, stride: width },
    { offset: cbOffset, stride: columns },
    { offset: crOffset, stride: columns },
    { offset: alphaOffset, stride: width },
  ];
  return { format: "I420A", bytes: new Uint8Array(planes.buffer), layout };
}

// Frames as uncompressed pixels, for an encoder outside the browser.

import type { Size, Tile } from "../../math/geometry.ts";
import type { Nv12 } from "../../passes/output.ts";
import type { PaddedTile } from "../plan/tiles.ts";

/** A frame's NV12 bytes, without the padding at the end of each row. */
export function packedNv12({ bytes, layout }: Nv12, { width, height }: Size): Uint8Array<ArrayBuffer> {
  const planes = [
    [width, height],
    [2 * Math.ceil(width / 2), Math.ceil(height / 2)],
  ] as const;
  const packed = new Uint8Array(planes.reduce((sum, [length, rows]) => sum + length * rows, 0));
  let position = 0;
  for (const [plane, [length, rows]] of planes.entries()) {
    const { offset = 0, stride = 0 } = layout[plane] ?? {};
    for (let row = 0; row < rows; row++, position += length)
      packed.set(bytes.subarray(offset + row * stride, offset + row * stride + length), position);
  }
  return packed;
}

/** Converts a whole frame of 16-bit RGBA to the bytes of an encoder's pixel format. */
export function rgbaBytes(
  rgba16: Uint16Array<ArrayBuffer>,
  pixels: "rgba8" | "rgba16",
  size: Size,
): Uint8Array<ArrayBuffer> {
  if (pixels === "rgba16") return new Uint8Array(rgba16.buffer, 0, 8 * size.width * size.height);
  const bytes = new Uint8ClampedArray(4 * size.width * size.height);
  const whole: Tile = { corner: [0, 0], size };
  ditherInto(bytes, size.width, rgba16, { kept: whole, drawn: whole });
  return new Uint8Array(bytes.buffer);
}

/** The dither of glsl/color/dither.glsl at a pixel, in 8-bit levels. */
export const ditherAt = (x: number, y: number): number =>
  (((Math.imul(x, 3242174889) + Math.imul(y, 2447445414)) >>> 16) / 65_536 - 0.5) * 0.96;

/** Copies the kept part of a drawn tile into `rows`, which are 8-bit, as wide as the frame, and level with the tile. */
export function ditherInto(
  rows: Uint8ClampedArray,
  width: number,
  rgba16: Uint16Array,
  { kept, drawn }: PaddedTile,
): void {
  const [left, top] = kept.corner;
  for (let y = top; y < top + kept.size.height; y++) {
    let from = 4 * ((y - drawn.corner[1]) * drawn.size.width + left - drawn.corner[0]);
    let to = 4 * ((y - top) * width + left);
    for (let x = left; x < left + kept.size.width; x++) {
      const noise = ditherAt(x, y);
      for (let channel = 0; channel < 4; channel++) rows[to++] = (rgba16[from++] ?? 0) / 257 + noise;
    }
  }
}

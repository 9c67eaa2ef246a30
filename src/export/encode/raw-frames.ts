// Frames as plain pixels, for whatever encodes them outside the browser.

import type { Nv12 } from "../../gpu/read-back/nv12-reader.ts";
import type { Size, Tile } from "../../math/geometry.ts";
import { reachOf } from "../../passes/post.ts";
import type { Scene } from "../../scene/parameters.ts";

const TILE = { width: 4096, height: 512 };
/** Pixels of overlap for adaptive sampling, which looks at its neighbours. */
const OVERLAP = 8;

/** Without the padding of its rows. */
export function packedNv12({ bytes, layout }: Nv12, { width, height }: Size): Uint8Array<ArrayBuffer> {
  const planes = [
    [width, height],
    [2 * Math.ceil(width / 2), Math.ceil(height / 2)],
  ] as const;
  const packed = new Uint8Array(planes.reduce((sum, [length, rows]) => sum + length * rows, 0));
  let at = 0;
  for (const [plane, [length, rows]] of planes.entries()) {
    const { offset = 0, stride = 0 } = layout[plane] ?? {};
    for (let row = 0; row < rows; row++, at += length)
      packed.set(bytes.subarray(offset + row * stride, offset + row * stride + length), at);
  }
  return packed;
}

/** A whole frame's 16-bit RGBA, as the bytes of an encoder's pixel format. */
export function rgbaBytes(
  levels: Uint16Array<ArrayBuffer>,
  pixels: "rgba8" | "rgba16",
  size: Size,
): Uint8Array<ArrayBuffer> {
  if (pixels === "rgba16") return new Uint8Array(levels.buffer, 0, 8 * size.width * size.height);
  const bytes = new Uint8ClampedArray(4 * size.width * size.height);
  const whole: Tile = { corner: [0, 0], size };
  ditherInto(bytes, size.width, levels, whole, whole);
  return new Uint8Array(bytes.buffer);
}

/** Rows of tiles. Each is `kept` from a larger one that is `drawn`, so that nothing shows where they meet. */
export function tilesOf(size: Size, scenes: readonly Scene[]): { kept: Tile; drawn: Tile }[][] {
  const spans = (side: keyof Size): { kept: readonly [number, number]; drawn: readonly [number, number] }[] => {
    const margin = OVERLAP * (1 + Math.ceil(Math.max(...scenes.map((scene) => reachOf(scene, size[side]))) / OVERLAP));
    return Array.from({ length: Math.ceil(size[side] / TILE[side]) }, (_, index) => {
      const from = index * TILE[side];
      const to = Math.min((index + 1) * TILE[side], size[side]);
      return { kept: [from, to], drawn: [Math.max(from - margin, 0), Math.min(to + margin, size[side])] };
    });
  };
  const tile = ([left, right]: readonly [number, number], [top, bottom]: readonly [number, number]): Tile => ({
    corner: [left, top],
    size: { width: right - left, height: bottom - top },
  });
  return spans("height").map((row) =>
    spans("width").map((column) => ({ kept: tile(column.kept, row.kept), drawn: tile(column.drawn, row.drawn) })),
  );
}

/** Copies the kept part of 16-bit pixels into 8-bit rows of the whole width, with the dither of glsl/color/dither.glsl. */
export function ditherInto(rows: Uint8ClampedArray, width: number, levels: Uint16Array, kept: Tile, drawn: Tile): void {
  const [left, top] = kept.corner;
  for (let y = top; y < top + kept.size.height; y++) {
    let from = 4 * ((y - drawn.corner[1]) * drawn.size.width + left - drawn.corner[0]);
    let to = 4 * ((y - top) * width + left);
    for (let x = left; x < left + kept.size.width; x++) {
      const noise = (((Math.imul(x, 3242174889) + Math.imul(y, 2447445414)) >>> 16) / 65_536 - 0.5) * 0.96;
      for (let channel = 0; channel < 4; channel++) rows[to++] = (levels[from++] ?? 0) / 257 + noise;
    }
  }
}

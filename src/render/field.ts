import { itemAt } from "../base/lists.ts";
import type { Size } from "../math/geometry.ts";
import type { Target } from "./target.ts";

/** Pixels that one fragment iterates; see glsl/lanes/lanes.glsl. */
export type Lanes = 1 | 4;

/** What iterating leaves for shading: for each pixel its escape count, whole or smooth. */
export interface Field {
  readonly size: Size;
  readonly lanes: Lanes;
  readonly target: Target;
}

export function sheetSize({ width, height }: Size, lanes: Lanes): Size {
  return lanes === 4 ? { width: Math.ceil(width / 2), height: Math.ceil(height / 2) } : { width, height };
}

export function sheetCount(channels: number, lanes: Lanes): number {
  return Math.ceil((channels * lanes) / 4);
}

/** Anything larger is the shaders' INSIDE. */
const LARGEST_COUNT = 1e29;

/** The escape counts, top row first, with −1 inside. */
export function readField({ size, lanes, target }: Field): Float32Array<ArrayBuffer> {
  const texels = target.read(new Float32Array(target.size.width * target.size.height * 4));
  const values = new Float32Array(size.width * size.height);
  for (let y = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      const index =
        lanes === 4 ? ((y >> 1) * target.size.width + (x >> 1)) * 4 + (y & 1) * 2 + (x & 1) : (y * size.width + x) * 4;
      const value = itemAt(texels, index);
      values[y * size.width + x] = value > LARGEST_COUNT ? -1 : value;
    }
  }
  return values;
}

// A right picture differs from GPU to GPU in the pixels whose orbits are chaotic. So pictures are compared by a summary
// that such pixels hardly move: the mean colour and the local contrast in each cell of a coarse grid.
import { itemAt } from "../base/lists.ts";
import type { Size } from "../math/geometry.ts";

const COLUMNS = 8;
const ROWS = 6;

/** For each cell: its mean red, green and blue, and the mean difference between neighbouring pixels, in 8-bit levels. */
export type Signature = Uint8Array;

export function signatureOf(rgba: ArrayLike<number>, { width, height }: Size): Signature {
  const sums = new Float64Array(4 * COLUMNS * ROWS);
  const pixels = new Float64Array(COLUMNS * ROWS);
  const add = (to: Float64Array, index: number, value: number): void => {
    to[index] = itemAt(to, index) + value;
  };
  for (let y = 1; y < height; y++)
    for (let x = 1; x < width; x++) {
      const cell = Math.floor((y * ROWS) / height) * COLUMNS + Math.floor((x * COLUMNS) / width);
      add(pixels, cell, 1);
      for (let channel = 0; channel < 3; channel++) {
        const at = 4 * (y * width + x) + channel;
        const level = itemAt(rgba, at);
        const across = Math.abs(level - itemAt(rgba, at - 4));
        const down = Math.abs(level - itemAt(rgba, at - 4 * width));
        add(sums, 4 * cell + channel, level);
        add(sums, 4 * cell + 3, (across + down) / 6);
      }
    }
  return Uint8Array.from(sums, (sum, index) => Math.round(sum / itemAt(pixels, index >> 2)));
}

/** Two right pictures differ by no more than this, as `differenceOf` measures it. */
export const TOLERANCE = 3;

/** The root mean square difference in levels, of the colours or of the contrasts, whichever is greater. */
export function differenceOf(a: Signature, b: Signature): number {
  const rootMeanSquare = (isCounted: (index: number) => boolean): number => {
    const squares = [...a]
      .map((level, index) => (level - itemAt(b, index)) ** 2)
      .filter((_, index) => isCounted(index));
    return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
  };
  return Math.max(
    rootMeanSquare((index) => index % 4 < 3),
    rootMeanSquare((index) => index % 4 === 3),
  );
}

import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import type { Rgb } from "./gif-palette.ts";

const MAX_SUM = 3 * 255;
/**
 * The most error that a pixel passes on, in levels. Where a colour lies outside the palette's range, the error would
 * otherwise grow until it shows as specks of an unrelated colour.
 */
const MAX_ERROR = 24;

const sumOf = ([red, green, blue]: Rgb): number => red + green + blue;

/**
 * Returns the function that finds the index of the nearest colour. The search goes outwards in the order of the sum of
 * the channels, and ends once the difference of the sums alone rules out every other colour.
 */
function nearestIn(palette: readonly Rgb[]): (red: number, green: number, blue: number) => number {
  const sorted = palette.map((color, index) => ({ color, index })).sort((a, b) => sumOf(a.color) - sumOf(b.color));
  const levels = Int32Array.from(sorted.flatMap(({ color }) => color));
  const indices = Uint8Array.from(sorted, ({ index }) => index);
  const sums = Int32Array.from(sorted, ({ color }) => sumOf(color));
  const countsBelow = Uint16Array.from(
    { length: MAX_SUM + 1 },
    (_, sum) => sums.findLastIndex((other) => other < sum) + 1,
  );
  return (red, green, blue) => {
    const sum = red + green + blue;
    const above = countsBelow[sum] ?? 0;
    let nearest = 0;
    let least = MAX_SUM * MAX_SUM;
    for (let step = 1; step >= -1; step -= 2) {
      for (let at = step > 0 ? above : above - 1; at >= 0 && at < sums.length; at += step) {
        const sumDifference = (sums[at] ?? 0) - sum;
        if (sumDifference * sumDifference >= 3 * least) break;
        const dr = (levels[3 * at] ?? 0) - red;
        const dg = (levels[3 * at + 1] ?? 0) - green;
        const db = (levels[3 * at + 2] ?? 0) - blue;
        const squaredDistance = dr * dr + dg * dg + db * db;
        if (squaredDistance >= least) continue;
        least = squaredDistance;
        nearest = at;
      }
    }
    return indices[nearest] ?? 0;
  };
}

/**
 * Gives each pixel of 8-bit RGBA an index into the palette, by Floyd–Steinberg error diffusion on rows that run in
 * alternate directions. The mean colour of every small area is kept, so a gradient shows no bands.
 */
export function ditherToPalette(rgba: Uint8Array, { width, height }: Size, palette: readonly Rgb[]): Uint8Array {
  const nearest = nearestIn(palette);
  const levels = Int32Array.from(palette.flat());
  const indices = new Uint8Array(width * height);
  // The errors that this row and the next inherit, with a spare pixel at each end.
  let errors = new Float32Array(3 * (width + 2));
  let nextErrors = new Float32Array(errors.length);
  const wanted = new Float32Array(3);
  const rounded = new Uint8ClampedArray(3);
  for (let y = 0; y < height; y++) {
    const step = y % 2 === 0 ? 1 : -1;
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const pixel = y * width + x;
      const here = 3 * (x + 1);
      for (let channel = 0; channel < 3; channel++) {
        const level = clamp((rgba[4 * pixel + channel] ?? 0) + (errors[here + channel] ?? 0), 0, 255);
        wanted[channel] = level;
        rounded[channel] = level;
      }
      const index = nearest(rounded[0] ?? 0, rounded[1] ?? 0, rounded[2] ?? 0);
      indices[pixel] = index;
      for (let channel = 0; channel < 3; channel++) {
        const error = (wanted[channel] ?? 0) - (levels[3 * index + channel] ?? 0);
        const sixteenth = clamp(error, -MAX_ERROR, MAX_ERROR) / 16;
        const at = here + channel;
        const ahead = at + 3 * step;
        const behind = at - 3 * step;
        errors[ahead] = (errors[ahead] ?? 0) + 7 * sixteenth;
        nextErrors[behind] = (nextErrors[behind] ?? 0) + 3 * sixteenth;
        nextErrors[at] = (nextErrors[at] ?? 0) + 5 * sixteenth;
        nextErrors[ahead] = (nextErrors[ahead] ?? 0) + sixteenth;
      }
    }
    const used = errors;
    errors = nextErrors;
    nextErrors = used.fill(0);
  }
  return indices;
}

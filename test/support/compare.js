// Measures of the difference between two pictures, each a flat list of numbers.

/** The largest absolute difference between two lists, or Infinity if their lengths differ. */
export function largestDifference(a, b) {
  if (a.length !== b.length) return Infinity;
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

/** The fraction of the values that differ by more than `tolerance`. */
export function fractionDiffering(a, b, tolerance) {
  return a.filter((value, index) => Math.abs(value - b[index]) > tolerance).length / a.length;
}

export function meanSquaredError(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum / a.length;
}

/** The PSNR that a mean squared error of 8-bit values stands for. */
export function decibels(error) {
  return 10 * Math.log10(255 ** 2 / error);
}

/** The peak signal-to-noise ratio of two 8-bit pictures, in decibels. */
export const psnr = (a, b) => decibels(meanSquaredError(a, b));

/** Limited-range BT.709 luma of RGB bytes, to compare with the luma plane of a video. */
export function lumaOf(rgb) {
  const luma = (i) => 0.2126 * rgb[3 * i] + 0.7152 * rgb[3 * i + 1] + 0.0722 * rgb[3 * i + 2];
  return new Float32Array(rgb.length / 3).map((_, i) => 16 + (219 / 255) * luma(i));
}

/**
 * The root mean square error of two RGB pictures once each is averaged over blocks of 4×4 pixels, in 8-bit levels.
 * Dither averages out, and bands do not.
 */
export function bandingOf(rgb, original, width) {
  const columns = Math.ceil(width / 4);
  const errors = new Float64Array(3 * columns * Math.ceil(rgb.length / 3 / width / 4));
  for (let at = 0; at < rgb.length; at++) {
    const pixel = Math.floor(at / 3);
    const block = Math.floor(pixel / width / 4) * columns + Math.floor((pixel % width) / 4);
    errors[3 * block + (at % 3)] += (rgb[at] - original[at]) / 16;
  }
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
}

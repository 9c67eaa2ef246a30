// An oracle for deep zooms: direct iteration in BigInt fixed point, which shares no code with the renderer.

/** A decimal, as a fixed-point number with `bits` fraction bits. */
function toFixedPoint(decimal, bits) {
  const [, whole, fraction = "", exponent = "0"] = /^(-?\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/.exec(String(decimal));
  const digits = BigInt(whole + fraction) << bits;
  const powerOfTen = BigInt(exponent) - BigInt(fraction.length);
  return powerOfTen < 0n ? digits / 10n ** -powerOfTen : digits * 10n ** powerOfTen;
}

/**
 * Returns a function from a position, in pixels from the top left, to its escape count, or −1 if it is inside. Its third
 * argument is called with each z from z₁ on, as doubles.
 */
export function exactCounter(
  { formula = "z^2 + c", mode, c, start = [0, 0], center, zoom, iterations, bailout = 256 },
  size,
) {
  // Near 0 a Julia set's offsets are squared, and no difference in c is added to them.
  const bits = BigInt(toFixedPoint(zoom, 0n).toString(2).length * (mode === "mandelbrot" ? 1 : 2) + 192);
  const turns = formula.split(";").map((turn) => ({
    power: Number(/\^(\d+)/.exec(turn)[1]),
    takesAbs: turn.includes("abs"),
    conjugates: turn.includes("conj"),
  }));
  const toFixedPair = (point) => point.map((part) => toFixedPoint(part, bits));
  const pixelStep = (4n << (2n * bits)) / toFixedPoint(zoom, bits) / BigInt(Math.min(size.width, size.height));
  const middle = toFixedPair(center);
  const bailoutSquared = toFixedPoint(bailout, bits) ** 2n;
  const lengthOf = (pixels) => (pixelStep * BigInt(Math.round(pixels * 1024))) / 1024n;
  return (column, row, visit) => {
    const point = [middle[0] + lengthOf(column - size.width / 2), middle[1] + lengthOf(size.height / 2 - row)];
    let [x, y] = mode === "mandelbrot" ? toFixedPair(start) : point;
    const [cx, cy] = mode === "mandelbrot" ? point : toFixedPair(c);
    for (let count = 0; count <= iterations; count++) {
      const xx = x * x;
      const yy = y * y;
      if (xx + yy > bailoutSquared) return count;
      const { power, takesAbs, conjugates } = turns[count % turns.length];
      if (takesAbs) {
        x = x < 0n ? -x : x;
        y = y < 0n ? -y : y;
      }
      if (conjugates) y = -y;
      // u + iv starts as z², and is multiplied by z for each higher power.
      let u = (xx - yy) >> bits;
      let v = (x * y) >> (bits - 1n);
      for (let k = 2; k < power; k++) [u, v] = [(u * x - v * y) >> bits, (u * y + v * x) >> bits];
      x = u + cx;
      y = v + cy;
      visit?.([x, y].map((part) => Number(part) / 2 ** Number(bits)));
    }
    return -1;
  };
}

/** Offsets of 1/32 of a pixel, in three directions. A pixel is stable if none of them changes its value. */
export const NUDGES = [
  [1 / 32, 0],
  [-1 / 32, 1 / 32],
  [0, -1 / 32],
];

/** [pixel index, escape count] for every `stride`th pixel that is stable. */
export function stableCounts(scene, size, stride = 7) {
  const countAt = exactCounter(scene, size);
  const samples = [];
  for (let pixel = 0; pixel < size.width * size.height; pixel += stride) {
    const x = (pixel % size.width) + 0.5;
    const y = Math.floor(pixel / size.width) + 0.5;
    const count = countAt(x, y);
    if (NUDGES.every(([dx, dy]) => countAt(x + dx, y + dy) === count)) samples.push([pixel, count]);
  }
  return samples;
}

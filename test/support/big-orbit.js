// Direct iteration in big integers, written apart from the code under test.

function fixed(decimal, bits) {
  const [, whole, fraction = "", exponent = "0"] = /^(-?\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/.exec(String(decimal));
  const digits = BigInt(whole + fraction) << bits;
  const tens = BigInt(exponent) - BigInt(fraction.length);
  return tens < 0n ? digits / 10n ** -tens : digits * 10n ** tens;
}

/** A function from a place in the picture, in pixels from the top left, to its escape count. */
export function exactCounter(
  { formula = "z^2 + c", mode, c, start = [0, 0], center, zoom, iterations, bailout = 256 },
  size,
) {
  const bits = BigInt(Math.ceil(Math.log2(zoom)) * 2 + 128);
  const power = Number(/\^(\d+)/.exec(formula)[1]);
  const pair = (point) => point.map((part) => fixed(part, bits));
  const step = (4n << (2n * bits)) / fixed(zoom, bits) / BigInt(Math.min(size.width, size.height));
  const middle = pair(center);
  const limit = fixed(bailout, bits) ** 2n;
  const along = (pixels) => (step * BigInt(Math.round(pixels * 1024))) / 1024n;
  return (column, row) => {
    const point = [middle[0] + along(column - size.width / 2), middle[1] + along(size.height / 2 - row)];
    let [[x, y], [re, im]] = mode === "mandelbrot" ? [pair(start), point] : [point, pair(c)];
    for (let n = 0; n <= iterations; n++) {
      if (x * x + y * y > limit) return n;
      if (formula.includes("abs")) {
        x = x < 0n ? -x : x;
        y = y < 0n ? -y : y;
      }
      if (formula.includes("conj")) y = -y;
      let u = x;
      let v = y;
      for (let k = 1; k < power; k++) [u, v] = [(u * x - v * y) >> bits, (u * y + v * x) >> bits];
      x = u + re;
      y = v + im;
    }
    return -1;
  };
}

/** [pixel, count] for every few pixels, leaving out those whose count changes within 1/32 of a pixel. */
export function stableCounts(scene, size, every = 7) {
  const countAt = exactCounter(scene, size);
  const samples = [];
  for (let pixel = 0; pixel < size.width * size.height; pixel += every) {
    const x = (pixel % size.width) + 0.5;
    const y = Math.floor(pixel / size.width) + 0.5;
    const count = countAt(x, y);
    const nudges = [
      [1, 0],
      [-1, 1],
      [0, -1],
    ];
    if (nudges.every(([dx, dy]) => countAt(x + dx / 32, y + dy / 32) === count)) samples.push([pixel, count]);
  }
  return samples;
}

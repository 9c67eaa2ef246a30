// Chooses the colours of a GIF frame. gifenc's own quantizer first rounds every pixel to 5, 6 and 5 bits, which leaves
// a dark gradient a handful of colours however many are free.

export type Rgb = readonly [red: number, green: number, blue: number];

const MAX_COLORS = 256;
const MAX_SAMPLES = 2 ** 15;
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** Some of a frame's pixels, each as 0xRRGGBB, which one colour of the palette stands for. */
interface Box {
  readonly colors: Uint32Array;
  readonly mean: Rgb;
  /** The channel along which the colours vary most, and the sum of their squared deviations along it. */
  readonly channel: number;
  readonly error: number;
}

const levelOf = (color: number, channel: number): number => (color >> (16 - 8 * channel)) & 255;

/** Pixels from all over a frame. Steps of the golden ratio do not line up with its rows, as even steps can. */
function samplesOf(rgba: Uint8Array): Uint32Array {
  const pixels = rgba.length / 4;
  return new Uint32Array(Math.min(pixels, MAX_SAMPLES)).map((_, sample) => {
    const at = 4 * (pixels > MAX_SAMPLES ? Math.floor(((sample * GOLDEN_FRACTION) % 1) * pixels) : sample);
    return ((rgba[at] ?? 0) << 16) | ((rgba[at + 1] ?? 0) << 8) | (rgba[at + 2] ?? 0);
  });
}

function boxOf(colors: Uint32Array): Box {
  const mean: [number, number, number] = [0, 0, 0];
  let widest = { channel: 0, error: 0 };
  for (const channel of [0, 1, 2] as const) {
    let sum = 0;
    let squares = 0;
    for (let at = 0; at < colors.length; at++) {
      const level = levelOf(colors[at] ?? 0, channel);
      sum += level;
      squares += level * level;
    }
    mean[channel] = sum / colors.length;
    const error = squares - sum * mean[channel];
    if (error > widest.error) widest = { channel, error };
  }
  return { colors, mean, ...widest };
}

/** Cuts a box at the mean of its widest channel. The colours are reordered in place. */
function halvesOf({ colors, mean, channel }: Box): Box[] {
  const threshold = mean[channel] ?? 0;
  let below = 0;
  for (let at = 0; at < colors.length; at++) {
    const color = colors[at] ?? 0;
    if (levelOf(color, channel) >= threshold) continue;
    colors[at] = colors[below] ?? 0;
    colors[below++] = color;
  }
  return [boxOf(colors.subarray(0, below)), boxOf(colors.subarray(below))];
}

/** Up to 256 colours for a frame of 8-bit RGBA, found by cutting the box with the largest error again and again. */
export function paletteOf(rgba: Uint8Array): Rgb[] {
  const boxes = [boxOf(samplesOf(rgba))];
  while (boxes.length < MAX_COLORS) {
    const worst = boxes.reduce((a, b) => (b.error > a.error ? b : a));
    if (worst.error === 0) break;
    boxes.splice(boxes.indexOf(worst), 1, ...halvesOf(worst));
  }
  return boxes.map(({ mean: [red, green, blue] }) => [Math.round(red), Math.round(green), Math.round(blue)]);
}

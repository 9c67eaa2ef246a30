// The formulas of W3C Compositing and Blending Level 1, section 10, step by step. A colour is three sRGB values from 0 to 1.

const multiply = (b, s) => b * s;
const screen = (b, s) => b + s - b * s;
const hardLight = (b, s) => (s <= 0.5 ? multiply(b, 2 * s) : screen(b, 2 * s - 1));

const SEPARABLE = {
  normal: (_, s) => s,
  multiply,
  screen,
  overlay: (b, s) => hardLight(s, b),
  darken: Math.min,
  lighten: Math.max,
  "color-dodge"(b, s) {
    if (b === 0) return 0;
    return s === 1 ? 1 : Math.min(1, b / (1 - s));
  },
  "color-burn"(b, s) {
    if (b === 1) return 1;
    return s === 0 ? 0 : 1 - Math.min(1, (1 - b) / s);
  },
  "hard-light": hardLight,
  "soft-light"(b, s) {
    if (s <= 0.5) return b - (1 - 2 * s) * b * (1 - b);
    const d = b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b);
    return b + (2 * s - 1) * (d - b);
  },
  difference: (b, s) => Math.abs(b - s),
  exclusion: (b, s) => b + s - 2 * b * s,
  // This is not in the standard.
  add: (b, s) => Math.min(b + s, 1),
};

const lum = ([r, g, b]) => 0.3 * r + 0.59 * g + 0.11 * b;
const sat = (color) => Math.max(...color) - Math.min(...color);

function clipColor(color) {
  const l = lum(color);
  const n = Math.min(...color);
  const x = Math.max(...color);
  let clipped = color;
  if (n < -1e-12) clipped = clipped.map((c) => l + ((c - l) * l) / (l - n));
  if (x > 1 + 1e-12) clipped = clipped.map((c) => l + ((c - l) * (1 - l)) / (x - l));
  return clipped;
}

const setLum = (color, l) => clipColor(color.map((c) => c + l - lum(color)));

function setSat(color, s) {
  const [min, mid, max] = [0, 1, 2].sort((a, b) => color[a] - color[b]);
  const result = [0, 0, 0];
  if (color[max] > color[min]) {
    result[mid] = ((color[mid] - color[min]) * s) / (color[max] - color[min]);
    result[max] = s;
  }
  return result;
}

/** Each mode's function of the backdrop and the source. */
export const BLENDS = {
  ...Object.fromEntries(
    Object.entries(SEPARABLE).map(([name, blend]) => [name, (b, s) => b.map((c, index) => blend(c, s[index]))]),
  ),
  hue: (b, s) => setLum(setSat(s, sat(b)), lum(b)),
  saturation: (b, s) => setLum(setSat(b, sat(s)), lum(b)),
  color: (b, s) => setLum(s, lum(b)),
  luminosity: (b, s) => setLum(b, lum(s)),
};

/** A source with this alpha, blended over an opaque backdrop. */
export function composite(mode, backdrop, source, alpha) {
  return BLENDS[mode](backdrop, source).map((c, index) => alpha * c + (1 - alpha) * backdrop[index]);
}

import {
  converter,
  formatHex,
  modeHsl,
  modeHwb,
  modeLab,
  modeLch,
  modeLrgb,
  modeOklab,
  modeOklch,
  modeP3,
  modeRgb,
  parse,
  useMode as registerMode,
} from "culori/fn";
import { clamp, mix } from "./scalar.ts";

export type Triple = readonly [number, number, number];

// Register every colour space that CSS has a syntax for.
for (const mode of [modeRgb, modeLrgb, modeHsl, modeHwb, modeLab, modeLch, modeOklab, modeOklch, modeP3]) {
  registerMode(mode);
}
const toOklab = converter("oklab");
const toSrgb = converter("rgb");
const toLinear = converter("lrgb");

/** Parses a CSS colour into OKLab. Returns undefined if the text is not an opaque colour. */
export function parseColor(css: string): Triple | undefined {
  try {
    const color = toOklab(parse(css.trim().toLowerCase()));
    if (!color || (color.alpha ?? 1) < 1) return undefined;
    const lab: Triple = [color.l, color.a, color.b];
    return lab.every(Number.isFinite) ? lab : undefined;
  } catch {
    // culori's tokenizer throws on some malformed functions where it should return undefined.
    return undefined;
  }
}

/** Converts a CSS colour that has already been validated to OKLab. */
export function oklabOf(css: string): Triple {
  const lab = parseColor(css);
  if (!lab) throw new RangeError(`"${css}" is not a colour.`);
  return lab;
}

export function oklabOfSrgb([r, g, b]: Triple): Triple {
  const lab = toOklab({ mode: "rgb", r, g, b });
  return [lab.l, lab.a, lab.b];
}

/** sRGB values from 0 to 1, clipped to the gamut. */
export function srgbOfOklab([l, a, b]: Triple): Triple {
  const color = toSrgb({ mode: "oklab", l, a, b });
  return [clamp(color.r, 0, 1), clamp(color.g, 0, 1), clamp(color.b, 0, 1)];
}

/** Linear light from 0 to 1, clipped to the gamut. */
export function linearOfOklab([l, a, b]: Triple): Triple {
  const color = toLinear({ mode: "oklab", l, a, b });
  return [clamp(color.r, 0, 1), clamp(color.g, 0, 1), clamp(color.b, 0, 1)];
}

export function hexOfOklab([l, a, b]: Triple): string {
  return formatHex({ mode: "oklab", l, a, b });
}

export function mixTriples(from: Triple, to: Triple, amount: number): Triple {
  return [mix(from[0], to[0], amount), mix(from[1], to[1], amount), mix(from[2], to[2], amount)];
}

/** Converts one sRGB channel to linear light (IEC 61966-2-1), for loops in which a colour object would be too slow. */
export function decodeSrgb(value: number): number {
  return value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** The inverse of `decodeSrgb`. */
export function encodeSrgb(light: number): number {
  return light < 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;
}

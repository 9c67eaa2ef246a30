// The pixels of an image trap, and the sources that give them.
import type { Size } from "../../math/geometry.ts";
import { type Context, newContext } from "../canvas.ts";

/** RGBA bytes, top row first, with the colours premultiplied by alpha. A picture is never changed in place. */
export interface TrapPicture extends Size {
  readonly bytes: Uint8ClampedArray;
  /** The source's width over its height, which rounding to whole pixels does not change. */
  readonly aspect: number;
  /**
   * Whether its alpha is translucency, and not only the coverage of edges. Then its sRGB values are premultiplied.
   * Otherwise its linear light is, and is encoded as sRGB again.
   */
  readonly isTranslucent: boolean;
}

/** What a source is told by a renderer that cannot wait for it. */
export interface Viewer {
  /** The longest side that a moving picture should have. */
  readonly maxSide: number;
  /** Call this when a time that was asked for has gained a better picture. */
  onChange(): void;
  onFailure(error: unknown): void;
}

/** Gives the picture at a time in seconds. Undefined means that there is none yet. */
export type TrapSource = (time: number, viewer?: Viewer) => TrapPicture | Promise<TrapPicture> | undefined;

/** Every WebGL2 takes a texture of this size. */
export const MAX_PICTURE_SIDE = 2048;
/** A picture is translucent if more than this share of its visible pixels are not opaque. */
const TRANSLUCENT_SHARE = 0.15;

const lightOf = (value: number): number => (value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const srgbOf = (light: number): number => (light < 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);

const LIGHTS = Array.from({ length: 256 }, (_, byte) => lightOf(byte / 255));

/** Premultiplies straight RGBA in place, and returns whether it is translucent. */
function premultiply(bytes: Uint8ClampedArray): boolean {
  let visible = 0;
  let partial = 0;
  for (let at = 3; at < bytes.length; at += 4) {
    if (bytes[at] !== 0) visible++;
    if (bytes[at] !== 0 && bytes[at] !== 255) partial++;
  }
  const isTranslucent = partial > TRANSLUCENT_SHARE * visible;
  // A canvas gives black where alpha is 0.
  for (let at = 0; partial > 0; at += 4) {
    const alpha = (bytes[at + 3] ?? 0) / 255;
    if (alpha === 0 || alpha === 1) continue;
    partial--;
    for (let channel = at; channel < at + 3; channel++) {
      const value = (bytes[channel] ?? 0) / 255;
      bytes[channel] = 255 * (isTranslucent ? value * alpha : srgbOf(lightOf(value) * alpha));
    }
  }
  return isTranslucent;
}

/** The mean is estimated from about this many pixels. */
const MEAN_PIXELS = 2 ** 14;

/** A picture's mean as a texture gives it: premultiplied, and in linear light unless the picture is translucent. */
export function meanColorOf({ bytes, isTranslucent }: TrapPicture): number[] {
  // Steps of the golden ratio fall on no regular pattern of the picture.
  const startOf = (sample: number): number => 4 * Math.floor((((sample * 0.6180339887) % 1) * bytes.length) / 4);
  return [0, 1, 2, 3].map((channel) => {
    let sum = 0;
    for (let sample = 0; sample < MEAN_PIXELS; sample++) {
      const byte = bytes[startOf(sample) + channel] ?? 0;
      sum += isTranslucent || channel === 3 ? byte / 255 : (LIGHTS[byte] ?? 0);
    }
    return sum / MEAN_PIXELS;
  });
}

/** A size in whole pixels with the shape of `size`, and this longer side. */
export function sizeWithSide({ width, height }: Size, side: number): Size {
  const scaled = (length: number): number => Math.max(Math.round((length * side) / Math.max(width, height)), 1);
  return { width: scaled(width), height: scaled(height) };
}

/** Makes a picture of what `paint` draws within `size`. The longer side gets this many pixels. */
export function paintPicture(size: Size, side: number, paint: (context: Context) => void): TrapPicture {
  const { width, height } = sizeWithSide(size, side);
  const context = newContext({ width, height });
  context.scale(width / size.width, height / size.height);
  paint(context);
  const bytes = context.getImageData(0, 0, width, height).data;
  return { width, height, bytes, aspect: size.width / size.height, isTranslucent: premultiply(bytes) };
}

/** The picture of an image of this size, which is reduced if it has a side over `maxSide`. */
export function pictureOf(image: CanvasImageSource, size: Size, maxSide = MAX_PICTURE_SIDE): TrapPicture {
  return paintPicture(size, Math.min(Math.max(size.width, size.height), maxSide), (context) => {
    // A viewer asks for small pictures many times a second, and has no time for a better filter.
    context.imageSmoothingQuality = maxSide < MAX_PICTURE_SIDE ? "low" : "high";
    context.drawImage(image, 0, 0, size.width, size.height);
  });
}

import { hexOfOklab, oklabOf, srgbOfOklab } from "../math/color.ts";
import type { Size, Tile, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import type { ShownTitle } from "../scene/title.ts";
import { avoidPowerOfTwo } from "../shader/texture-sides.ts";
import { BUNDLED_FAMILIES, type TitleAssets } from "./assets.ts";

type Context = OffscreenCanvasRenderingContext2D;

/**
 * Titles are laid out with an em of this many pixels and then scaled, so that their layout is the same at every size.
 */
const EM = 32;
const LINE_HEIGHT = 1.25;
/** The distance in ems from the middle of a line down to its baseline, which is half the height of a capital. */
const BASELINE = 0.35;
/** The blur of a title's shadow, in ems. */
const SHADOW_BLUR = 0.6;
/**
 * A browser snaps horizontal text to whole pixels, which makes a slow move judder, so titles are sheared very slightly.
 * This is the least slope that Skia notices, in pixels for each pixel of the layout. It comes to about a fiftieth of a
 * pixel for each letter.
 */
const UNSNAPPING_SLOPE = 1 / 1024;

/** A title that has been measured, and can be painted under any transform. */
interface TitleLayout {
  /**
   * The bounding box as left, top, right and bottom, in the layout's pixels, with the title's position at the origin.
   */
  readonly box: readonly [number, number, number, number];
  paint(): void;
}

/** The share of a title's width that lies to the left of its position. */
const ALIGNED_SHARE = { left: 0, center: 0.5, right: 1 };

/** A 2D context that draws on the CPU, so that a title has the same pixels on every GPU. */
function newContext({ width, height }: Size): Context {
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser made no 2D canvas.");
  return context;
}

function layOutText(
  context: Context,
  title: Extract<ShownTitle, { text: string }>,
  { fonts }: TitleAssets,
): TitleLayout {
  const customFamily = title.font === undefined ? [] : [fonts.get(title.font)?.family];
  const setFont = (): void => {
    context.font = `${title.weight} ${EM}px ${[...customFamily, BUNDLED_FAMILIES, "sans-serif"].join()}`;
    context.letterSpacing = `${title.spacing * EM}px`;
    context.textRendering = "geometricPrecision";
  };
  setFont();
  const lines = title.text.split(/\r?\n/).map((text, index, all) => {
    const metrics = context.measureText(text);
    // The measured width includes letter spacing after the last letter, which must not count in the alignment.
    const x = -ALIGNED_SHARE[title.align] * (metrics.width - title.spacing * EM);
    return { text, metrics, x, y: (BASELINE + (index - (all.length - 1) / 2) * LINE_HEIGHT) * EM };
  });
  return {
    box: [
      Math.min(...lines.map(({ x, metrics }) => x - metrics.actualBoundingBoxLeft)),
      Math.min(...lines.map(({ y, metrics }) => y - metrics.actualBoundingBoxAscent)),
      Math.max(...lines.map(({ x, metrics }) => x + metrics.actualBoundingBoxRight)),
      Math.max(...lines.map(({ y, metrics }) => y + metrics.actualBoundingBoxDescent)),
    ],
    paint() {
      setFont();
      context.fillStyle = hexOfOklab(oklabOf(title.color));
      for (const { text, x, y } of lines) context.fillText(text, x, y);
    },
  };
}

/** The latest tinted copy of each image. */
const tints = new WeakMap<ImageBitmap, { readonly color: string; readonly canvas: OffscreenCanvas }>();

/** An image with its sRGB values multiplied by a colour's. */
function tinted(image: ImageBitmap, color: string): CanvasImageSource {
  const factors = srgbOfOklab(oklabOf(color));
  if (factors.every((factor) => factor > 0.999)) return image;
  const cached = tints.get(image);
  if (cached?.color === color) return cached.canvas;
  const context = newContext(image);
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, image.width, image.height);
  for (let at = 0; at < pixels.data.length; at++) pixels.data[at] = (pixels.data[at] ?? 0) * (factors[at & 3] ?? 1);
  context.putImageData(pixels, 0, 0);
  tints.set(image, { color, canvas: context.canvas });
  return context.canvas;
}

function layOutImage(
  context: Context,
  title: Extract<ShownTitle, { image: string }>,
  { images }: TitleAssets,
): TitleLayout {
  const image = images.get(title.image);
  if (!image) throw new Error(`${title.image} was not loaded.`);
  const width = (EM * image.width) / image.height;
  const left = -ALIGNED_SHARE[title.align] * width;
  return {
    box: [left, -EM / 2, left + width, EM / 2],
    paint() {
      context.imageSmoothingQuality = "high";
      context.drawImage(tinted(image, title.color), left, -EM / 2, width, EM);
    },
  };
}

/** Rasterised titles. The canvas covers only the part of the picture that they touch, and a small margin. */
export interface TitleImage {
  readonly canvas: OffscreenCanvas;
  /** The position of the canvas's top left pixel in the picture or tile. */
  readonly corner: Vector;
}

/**
 * Draws titles from their outlines at the picture's own size. A title's text is only measured and filled, and never
 * parsed as markup.
 */
export class TitleRasteriser {
  readonly #context = newContext({ width: 1, height: 1 });
  #latest: { readonly key: string; readonly titleAssets: TitleAssets; readonly titleImage: TitleImage } | undefined;

  /**
   * Rasterises titles for a picture or a tile of it. It returns the same object for as long as the arguments are equal.
   */
  titleImageOf(
    titles: readonly ShownTitle[],
    size: Size,
    titleAssets: TitleAssets,
    tile: Tile = { corner: [0, 0], size },
  ): TitleImage {
    const key = JSON.stringify([titles, size, tile]);
    if (this.#latest?.key !== key || this.#latest.titleAssets !== titleAssets)
      this.#latest = { key, titleAssets, titleImage: this.#draw(titles, size, titleAssets, tile) };
    return this.#latest.titleImage;
  }

  #draw(titles: readonly ShownTitle[], { width, height }: Size, titleAssets: TitleAssets, tile: Tile): TitleImage {
    const context = this.#context;
    const placed = titles.map((title) => {
      const layout =
        "image" in title ? layOutImage(context, title, titleAssets) : layOutText(context, title, titleAssets);
      const em = title.size * Math.min(width, height);
      const matrix = new DOMMatrix()
        .translate(
          Number(title.position[0]) * width - tile.corner[0],
          Number(title.position[1]) * height - tile.corner[1],
        )
        .rotate(-title.rotation)
        .scale(em / EM);
      if (Math.abs(matrix.b) < UNSNAPPING_SLOPE) matrix.b = UNSNAPPING_SLOPE;
      const blur = title.shadow > 0 ? SHADOW_BLUR * em : 0;
      const [left, top, right, bottom] = layout.box;
      const corners = [left, right].flatMap((x) => [top, bottom].map((y) => matrix.transformPoint({ x, y })));
      return { title, layout, matrix, blur, corners, reach: 1.5 * blur + 2 + em / EM };
    });
    // The first pixel and the number of pixels that the titles and their shadows cover along one axis.
    const span = (axis: "x" | "y", side: number): Vector => {
      const ends = (sign: number): number[] =>
        placed.flatMap(({ corners, reach }) => corners.map((corner) => corner[axis] + sign * reach));
      const first = Math.floor(clamp(Math.min(...ends(-1)), 0, side));
      return [first, Math.max(Math.ceil(Math.min(Math.max(...ends(1)), side)) - first, 1)];
    };
    const [left, columns] = span("x", tile.size.width);
    const [top, rows] = span("y", tile.size.height);
    Object.assign(context.canvas, { width: avoidPowerOfTwo(columns), height: avoidPowerOfTwo(rows) });
    for (const { title, layout, matrix, blur } of placed) {
      context.setTransform(new DOMMatrix().translate(-left, -top).multiply(matrix));
      context.globalAlpha = title.opacity;
      context.shadowColor = `rgb(0 0 0 / ${title.shadow})`;
      context.shadowBlur = blur;
      layout.paint();
    }
    // A matte keeps the titles' alpha, and makes their colour white.
    if (titles[0]?.isMatte) {
      context.resetTransform();
      Object.assign(context, {
        globalCompositeOperation: "source-in",
        globalAlpha: 1,
        shadowBlur: 0,
        fillStyle: "white",
      });
      context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    }
    return { canvas: context.canvas, corner: [left, top] };
  }
}

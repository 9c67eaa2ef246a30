import { hexOfOklab, oklabOf, srgbOfOklab } from "../math/color.ts";
import type { Size, Tile, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import type { ShownTitle } from "../scene/title.ts";
import { avoidPowerOfTwo } from "../shader/texture-sides.ts";
import { BUNDLED_FAMILIES, type TitleAssets } from "./assets.ts";

type Context = OffscreenCanvasRenderingContext2D;

/** Titles are laid out at this size and then scaled, so that they have one shape at every size. */
const EM = 32;
const LINE_HEIGHT = 1.25;
/** From the middle of a line down to its baseline: half the height of a capital. */
const BASELINE = 0.35;
/** In ems. */
const SHADOW_BLUR = 0.6;
/**
 * A browser snaps level text to whole pixels, which makes a slow move judder. This is the least slope that Skia notices, in
 * pixels for each of the layout's: about a fiftieth of a pixel for each letter.
 */
const UNSNAPPING_SLOPE = 1 / 1024;

interface Figure {
  /** Left, top, right and bottom, with an em as EM and the title's position at 0. */
  readonly box: readonly [number, number, number, number];
  paint(): void;
}

const ALIGNED_SHARE = { left: 0, center: 0.5, right: 1 };

/** On the CPU, so that a title has the same pixels whatever the GPU. */
function newContext({ width, height }: Size): Context {
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser made no 2D canvas.");
  return context;
}

function textFigure(context: Context, title: Extract<ShownTitle, { text: string }>, { fonts }: TitleAssets): Figure {
  const own = title.font === undefined ? [] : [fonts.get(title.font)?.family];
  const setFont = (): void => {
    context.font = `${title.weight} ${EM}px ${[...own, BUNDLED_FAMILIES, "sans-serif"].join()}`;
    context.letterSpacing = `${title.spacing * EM}px`;
    context.textRendering = "geometricPrecision";
  };
  setFont();
  const lines = title.text.split(/\r?\n/).map((text, index, all) => {
    const metrics = context.measureText(text);
    // The room after the last letter is no part of the line.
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

const tints = new WeakMap<ImageBitmap, { readonly color: string; readonly canvas: OffscreenCanvas }>();

function tinted(image: ImageBitmap, color: string): CanvasImageSource {
  const factors = srgbOfOklab(oklabOf(color));
  if (factors.every((factor) => factor > 0.999)) return image;
  const known = tints.get(image);
  if (known?.color === color) return known.canvas;
  const context = newContext(image);
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, image.width, image.height);
  for (let at = 0; at < pixels.data.length; at++) pixels.data[at] = (pixels.data[at] ?? 0) * (factors[at & 3] ?? 1);
  context.putImageData(pixels, 0, 0);
  tints.set(image, { color, canvas: context.canvas });
  return context.canvas;
}

function imageFigure(context: Context, title: Extract<ShownTitle, { image: string }>, { images }: TitleAssets): Figure {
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

/** Titles as pixels: only the part of the picture that they touch, and a little more. */
export interface TitleImage {
  readonly canvas: OffscreenCanvas;
  readonly corner: Vector;
}

/** Draws titles from their outlines at the picture's own size. The text goes to `fillText` and nowhere else. */
export class TitleRasteriser {
  readonly #context = newContext({ width: 1, height: 1 });
  #latest: { readonly key: string; readonly titleAssets: TitleAssets; readonly titleImage: TitleImage } | undefined;

  /** The same object for as long as nothing changes. */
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
      const figure =
        "image" in title ? imageFigure(context, title, titleAssets) : textFigure(context, title, titleAssets);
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
      const [left, top, right, bottom] = figure.box;
      const corners = [left, right].flatMap((x) => [top, bottom].map((y) => matrix.transformPoint({ x, y })));
      return { title, figure, matrix, blur, corners, reach: 1.5 * blur + 2 + em / EM };
    });
    const span = (axis: "x" | "y", side: number): Vector => {
      const ends = (sign: number): number[] =>
        placed.flatMap(({ corners, reach }) => corners.map((corner) => corner[axis] + sign * reach));
      const first = Math.floor(clamp(Math.min(...ends(-1)), 0, side));
      return [first, Math.max(Math.ceil(Math.min(Math.max(...ends(1)), side)) - first, 1)];
    };
    const [left, columns] = span("x", tile.size.width);
    const [top, rows] = span("y", tile.size.height);
    Object.assign(context.canvas, { width: avoidPowerOfTwo(columns), height: avoidPowerOfTwo(rows) });
    for (const { title, figure, matrix, blur } of placed) {
      context.setTransform(new DOMMatrix().translate(-left, -top).multiply(matrix));
      context.globalAlpha = title.opacity;
      context.shadowColor = `rgb(0 0 0 / ${title.shadow})`;
      context.shadowBlur = blur;
      figure.paint();
    }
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

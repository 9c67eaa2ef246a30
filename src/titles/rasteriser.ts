import { hexOfOklab, oklabOf, srgbOfOklab } from "../math/color.ts";
import type { Size, Tile, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import type { ShownTitle } from "../scene/title.ts";
import { avoidPowerOfTwo } from "../shader/texture-sides.ts";
import { familiesOf, type TitleAssets } from "./assets.ts";
import { type Context, newContext } from "./canvas.ts";
import { directionOf } from "./direction.ts";
import type { SvgView } from "./svg.ts";
import { textLine } from "./text-line.ts";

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

/** How far, in pixels, the shadow of an SVG's part outside the picture can reach into it. This bounds the raster's size. */
const MAX_SVG_MARGIN = 2048;

/** A title that has been measured, and can be painted under any transform. */
interface TitleLayout {
  /**
   * The bounding box as left, top, right and bottom, in the layout's pixels, with the title's position at the origin.
   */
  readonly box: readonly [number, number, number, number];
  /** `corner` is the position of the canvas's top left pixel in the picture or tile. */
  paint(corner: Vector): void;
}

/** The share of a title's width that lies to the left of its position. */
const ALIGNED_SHARE = { left: 0, center: 0.5, right: 1 };

function layOutText(
  context: Context,
  title: Extract<ShownTitle, { text: string }>,
  titleAssets: TitleAssets,
): TitleLayout {
  const setFont = (): void => {
    context.font = `${title.weight} ${EM}px ${familiesOf(title.font, titleAssets)}`;
    context.letterSpacing = `${title.spacing * EM}px`;
    context.textRendering = "geometricPrecision";
    context.textAlign = "left";
  };
  setFont();
  const lines = title.text.split(/\r?\n/).map((text, index, all) => {
    const direction = directionOf(text, title.text);
    context.direction = direction;
    const { metrics, fill } = textLine(context, text, title.spacing * EM);
    // The measured width includes letter spacing after the last letter, which must not count in the alignment.
    const x = -ALIGNED_SHARE[title.align] * (metrics.width - title.spacing * EM);
    return { fill, direction, metrics, x, y: (BASELINE + (index - (all.length - 1) / 2) * LINE_HEIGHT) * EM };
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
      for (const { fill, direction, x, y } of lines) {
        context.direction = direction;
        fill(x, y);
      }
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

/** Maps a title's layout to the pixels of the picture or tile. */
function matrixOf(title: ShownTitle, size: Size, tile: Tile): DOMMatrix {
  return new DOMMatrix()
    .translate(
      Number(title.position[0]) * size.width - tile.corner[0],
      Number(title.position[1]) * size.height - tile.corner[1],
    )
    .rotate(-title.rotation)
    .scale(emOf(title, size) / EM);
}

const emOf = (title: ShownTitle, { width, height }: Size): number => title.size * Math.min(width, height);

const shadowBlurOf = (title: ShownTitle, size: Size): number =>
  title.shadow > 0 ? SHADOW_BLUR * emOf(title, size) : 0;

function imageBoxOf({ align }: ShownTitle, image: Size): TitleLayout["box"] {
  const width = (EM * image.width) / image.height;
  const left = -ALIGNED_SHARE[align] * width;
  return [left, -EM / 2, left + width, EM / 2];
}

/** The pixels of the picture or tile on which an SVG is rasterised: those that it covers, or can cast a shadow from. */
function placeSvg(title: ShownTitle, image: Size, size: Size, tile: Tile): { view: SvgView; corner: Vector } {
  const [left, top, right, bottom] = imageBoxOf(title, image);
  const matrix = matrixOf(title, size, tile)
    .translate(left, top)
    .scale(right - left, bottom - top);
  const corners = [0, 1].flatMap((x) => [0, 1].map((y) => matrix.transformPoint({ x, y })));
  const margin = Math.min(Math.ceil(1.5 * shadowBlurOf(title, size)), MAX_SVG_MARGIN);
  const span = (axis: "x" | "y", side: number): Vector => {
    const ends = corners.map((corner) => clamp(corner[axis], -margin, side + margin));
    const first = Math.floor(Math.min(...ends));
    return [first, Math.max(Math.ceil(Math.max(...ends)) - first, 1)];
  };
  const [x, width] = span("x", tile.size.width);
  const [y, height] = span("y", tile.size.height);
  const { a, b, c, d, e, f } = matrix;
  return { view: { size: { width, height }, matrix: [a, b, c, d, e - x, f - y] }, corner: [x, y] };
}

/** In a worker, this must have resolved before the same titles are rasterised for the same picture or tile. */
export async function prepareSvgTitles(
  titles: readonly ShownTitle[],
  size: Size,
  { images }: TitleAssets,
  tile: Tile = { corner: [0, 0], size },
): Promise<void> {
  for (const [path, image] of images) {
    if (image instanceof ImageBitmap) continue;
    const shown = titles.filter((title) => "image" in title && title.image === path);
    await image.prepare(shown.map((title) => placeSvg(title, image, size, tile).view));
  }
}

function layOutImage(
  context: Context,
  title: Extract<ShownTitle, { image: string }>,
  { images }: TitleAssets,
  size: Size,
  tile: Tile,
): TitleLayout {
  const image = images.get(title.image);
  if (!image) throw new Error(`${title.image} was not loaded.`);
  const box = imageBoxOf(title, image);
  return {
    box,
    paint([canvasX, canvasY]) {
      if (image instanceof ImageBitmap) {
        context.imageSmoothingQuality = "high";
        context.drawImage(tinted(image, title.color), box[0], box[1], box[2] - box[0], EM);
        return;
      }
      // An SVG's raster has the title's transform in it already, so it is copied pixel for pixel.
      const { view, corner } = placeSvg(title, image, size, tile);
      context.resetTransform();
      context.drawImage(tinted(image.rasterOf(view), title.color), corner[0] - canvasX, corner[1] - canvasY);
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

  #draw(titles: readonly ShownTitle[], size: Size, titleAssets: TitleAssets, tile: Tile): TitleImage {
    const context = this.#context;
    const placed = titles.map((title) => {
      const layout =
        "image" in title
          ? layOutImage(context, title, titleAssets, size, tile)
          : layOutText(context, title, titleAssets);
      const em = emOf(title, size);
      const matrix = matrixOf(title, size, tile);
      if (Math.abs(matrix.b) < UNSNAPPING_SLOPE) matrix.b = UNSNAPPING_SLOPE;
      const blur = shadowBlurOf(title, size);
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
      layout.paint([left, top]);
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

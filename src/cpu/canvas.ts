import type { ShownTitle } from "../scene/title.ts";
import type { TitleAssets } from "../titles/assets.ts";
import type { TitleRasteriser } from "../titles/rasteriser.ts";
import type { Image } from "./engine.ts";

/** Resizes a canvas to an image, draws the image on it, and lays the titles on top. */
export function showImage(
  context: OffscreenCanvasRenderingContext2D,
  { bytes, width, height }: Image,
  titles: readonly ShownTitle[],
  rasteriser: TitleRasteriser,
  titleAssets: TitleAssets,
): void {
  Object.assign(context.canvas, { width, height });
  context.putImageData(new ImageData(bytes, width, height), 0, 0);
  if (titles.length === 0) return;
  const { canvas, corner } = rasteriser.titleImageOf(titles, { width, height }, titleAssets);
  context.drawImage(canvas, ...corner);
}

import type { Artwork } from "../render/stage/artwork.ts";
import type { Lettering } from "../render/stage/lettering.ts";
import type { ShownTitle } from "../scene/title.ts";
import type { Image } from "./engine.ts";

/** Puts an image on a canvas, which takes its size, and the titles over it. */
export function showImage(
  context: OffscreenCanvasRenderingContext2D,
  { bytes, width, height }: Image,
  titles: readonly ShownTitle[],
  lettering: Lettering,
  artwork: Artwork,
): void {
  Object.assign(context.canvas, { width, height });
  context.putImageData(new ImageData(bytes, width, height), 0, 0);
  if (titles.length === 0) return;
  const { canvas, corner } = lettering.sheetOf(titles, { width, height }, artwork);
  context.drawImage(canvas, ...corner);
}

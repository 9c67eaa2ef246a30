import { textLine } from "../../src/titles/text-line.ts";

/** A line's width, and the alpha of its pixels, with the canvas's own letter spacing or without. */
window.setLine = (text, spacing, hasSpacing) => {
  const { prototype } = OffscreenCanvasRenderingContext2D;
  const property = Object.getOwnPropertyDescriptor(prototype, "letterSpacing");
  if (!hasSpacing) delete prototype.letterSpacing;
  const context = new OffscreenCanvas(400, 50).getContext("2d", { willReadFrequently: true });
  Object.assign(context, {
    font: "32px sans-serif",
    letterSpacing: `${spacing}px`,
    textRendering: "geometricPrecision",
  });
  const { metrics, fill } = textLine(context, text, spacing);
  fill(5, 35);
  Object.defineProperty(prototype, "letterSpacing", property);
  const alpha = context.getImageData(0, 0, 400, 50).data.filter((_, index) => index % 4 === 3);
  return { width: metrics.width, alpha: Array.from(alpha) };
};

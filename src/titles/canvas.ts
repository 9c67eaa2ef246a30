import type { Size } from "../math/geometry.ts";

export type Context = OffscreenCanvasRenderingContext2D;

/** A 2D context that draws on the CPU, so that a title has the same pixels on every GPU. */
export function newContext({ width, height }: Size): Context {
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser made no 2D canvas.");
  return context;
}

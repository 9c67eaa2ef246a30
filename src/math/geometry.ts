/** A pair of doubles: a complex number, or a position on the screen. */
export type Vector = readonly [number, number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

export function formatSize({ width, height }: Size): string {
  return `${width}x${height}`;
}

export function scaleSize({ width, height }: Size, scale: number): Size {
  return { width: Math.max(Math.round(width * scale), 1), height: Math.max(Math.round(height * scale), 1) };
}

/** A rectangle within a picture. `corner` is its top left pixel. */
export interface Tile {
  readonly corner: Vector;
  readonly size: Size;
}

export const pixelsIn = ({ width, height }: Size): number => width * height;

/** A run of rows or columns. */
export type Span = readonly [first: number, count: number];

import type { Size } from "../../math/geometry.ts";
import type { TimedKey } from "../document/owners.ts";
import type { Selection } from "../edits/keys.ts";
import { themeColor } from "../widgets/canvas.tsx";
import { type Axis, type Grid, linesOf } from "./axis.ts";

const KEY_RADIUS = 5;

export function drawGrid(context: CanvasRenderingContext2D, { height }: Size, grid: Grid, axis: Axis): void {
  for (const [step, color] of [
    [grid.minor, "#ffffff08"],
    [grid.major, "#ffffff12"],
  ] as const) {
    context.fillStyle = color;
    for (const time of linesOf(grid, step, axis)) context.fillRect(Math.round(axis.xOf(time)), 0, 1, height);
  }
}

/** Draws a key with a step ease as a square, and any other key as a diamond. Keys that would overlap are skipped. */
export function drawKeys(
  context: CanvasRenderingContext2D,
  keys: readonly TimedKey[],
  selection: Selection,
  axis: Axis,
  yOf: (key: TimedKey) => number,
): void {
  for (const isSelected of [false, true]) {
    context.fillStyle = themeColor(isSelected ? "accent" : "text");
    let lastX = -Infinity;
    for (const key of keys) {
      const x = axis.xOf(key.time);
      if (x < -KEY_RADIUS || x > axis.width + KEY_RADIUS || x - lastX < 3 || selection.has(key.id) !== isSelected)
        continue;
      lastX = x;
      const y = yOf(key);
      context.beginPath();
      if (key.written.ease === "step") context.rect(x - 3.5, y - 3.5, 7, 7);
      else
        for (const [dx, dy] of [
          [0, -1],
          [1, 0],
          [0, 1],
          [-1, 0],
        ] as const)
          context.lineTo(x + dx * KEY_RADIUS, y + dy * KEY_RADIUS);
      context.fill();
    }
  }
}

/** A selection box: left, top, right and bottom, in pixels. */
export type Box = readonly [number, number, number, number];

export function drawBox(context: CanvasRenderingContext2D, [left, top, right, bottom]: Box): void {
  context.fillStyle = "#ffa53d1c";
  context.strokeStyle = "#ffa53d80";
  context.lineWidth = 1;
  context.fillRect(left, top, right - left, bottom - top);
  context.strokeRect(left, top, right - left, bottom - top);
}

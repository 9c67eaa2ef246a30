import type { Size } from "../../math/geometry.ts";
import type { PlacedKey } from "../document/owners.ts";
import type { Selection } from "../edits/keys.ts";
import { ink, type Pen } from "../widgets/surface.tsx";
import { type Axis, type Grid, linesOf } from "./axis.ts";

const KEY_RADIUS = 5;

export function drawGrid(pen: Pen, { height }: Size, grid: Grid, axis: Axis): void {
  for (const [step, color] of [
    [grid.minor, "#ffffff08"],
    [grid.major, "#ffffff12"],
  ] as const) {
    pen.fillStyle = color;
    for (const time of linesOf(grid, step, axis)) pen.fillRect(Math.round(axis.xOf(time)), 0, 1, height);
  }
}

/** A key that holds its value is a square, and any other a diamond. Those that would hide each other are left out. */
export function drawKeys(
  pen: Pen,
  keys: readonly PlacedKey[],
  selection: Selection,
  axis: Axis,
  yOf: (key: PlacedKey) => number,
): void {
  for (const isSelected of [false, true]) {
    pen.fillStyle = ink(isSelected ? "accent" : "text");
    let lastX = -Infinity;
    for (const key of keys) {
      const x = axis.xOf(key.time);
      if (x < -KEY_RADIUS || x > axis.width + KEY_RADIUS || x - lastX < 3 || selection.has(key.id) !== isSelected)
        continue;
      lastX = x;
      const y = yOf(key);
      pen.beginPath();
      if (key.written.ease === "step") pen.rect(x - 3.5, y - 3.5, 7, 7);
      else
        for (const [dx, dy] of [
          [0, -1],
          [1, 0],
          [0, 1],
          [-1, 0],
        ] as const)
          pen.lineTo(x + dx * KEY_RADIUS, y + dy * KEY_RADIUS);
      pen.fill();
    }
  }
}

/** Left, top, right and bottom. */
export type Box = readonly [number, number, number, number];

export function drawBox(pen: Pen, [left, top, right, bottom]: Box): void {
  pen.fillStyle = "#ffa53d1c";
  pen.strokeStyle = "#ffa53d80";
  pen.lineWidth = 1;
  pen.fillRect(left, top, right - left, bottom - top);
  pen.strokeRect(left, top, right - left, bottom - top);
}

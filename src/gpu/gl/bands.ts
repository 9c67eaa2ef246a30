import type { ProgramInfo } from "twgl.js";
import type { Span } from "../../math/geometry.ts";
import { type DrawBudget, MAX_DRAW_STEPS } from "./draw-budget.ts";
import type { Work } from "./work.ts";

/** A rectangle of texels that a kernel is to fill, and the steps that one of them may take at worst. */
export interface KernelArea {
  readonly rows: Span;
  readonly columns: Span;
  readonly stepsPerTexel: number;
}

export type DrawBand = (rows: Span, columns: Span) => void;

/** Sides are even, because a GPU shades fragments in 2×2 quads. */
const evenSide = (texels: number): number => 2 * Math.max(Math.floor(texels / 2), 1);

/**
 * Calls `draw` for bands of rows that each take a bounded time, with a pause between them. Where even two whole rows
 * would pass MAX_DRAW_STEPS, the area is first cut into narrower parts.
 */
export function* inBands(budget: DrawBudget, program: ProgramInfo, area: KernelArea, draw: DrawBand): Work {
  const [top, height] = area.rows;
  const [left, width] = area.columns;
  const partWidth = evenSide(MAX_DRAW_STEPS / (2 * area.stepsPerTexel));
  for (let x = 0; x < width; x += partWidth) {
    const columns: Span = [left + x, Math.min(partWidth, width - x)];
    const stepsPerRow = columns[1] * area.stepsPerTexel;
    let y = 0;
    while (y < height) {
      if (x > 0 || y > 0) yield "slice";
      const rows: Span = [top + y, Math.min(evenSide(budget.stepsFor(program) / stepsPerRow), height - y)];
      budget.issue(program, rows[1] * stepsPerRow, () => draw(rows, columns));
      y += rows[1];
    }
  }
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { inBands } from "../../src/gpu/gl/bands.ts";
import { fixedDrawBudget, MAX_DRAW_STEPS } from "../../src/gpu/gl/draw-budget.ts";

test("bands cover their area once, and none takes more than 2³¹ steps however wide and costly the picture is", () => {
  const span = (most) => fc.tuple(fc.nat(50), fc.integer({ min: 1, max: most }));
  const area = fc.record({ rows: span(24), columns: span(8192), stepsPerTexel: fc.integer({ min: 1, max: 2e7 }) });
  fc.assert(
    fc.property(area, fc.constantFrom(1000, MAX_DRAW_STEPS), ({ rows, columns, stepsPerTexel }, budget) => {
      const covered = new Uint8Array(rows[1] * columns[1]);
      let mostSteps = 0;
      const draw = ([top, height], [left, width]) => {
        mostSteps = Math.max(mostSteps, width * height * stepsPerTexel);
        for (let y = top - rows[0]; y < top - rows[0] + height; y++)
          for (let x = left - columns[0]; x < left - columns[0] + width; x++) covered[y * columns[1] + x]++;
      };
      Array.from(inBands(fixedDrawBudget(budget), {}, { rows, columns, stepsPerTexel }, draw));
      expect(mostSteps).toBeLessThanOrEqual(2 ** 31);
      expect(covered.every((times) => times === 1)).toBe(true);
    }),
    { numRuns: 50 },
  );
});

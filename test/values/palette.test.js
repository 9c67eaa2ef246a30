import { expect, test } from "vitest";
import { NAMED_PALETTES } from "../../src/values/named-palettes.ts";
import { bakePalette, gradientOf } from "../../src/values/palette.ts";
import { largestDifference } from "../support/compare.js";

const levels = (entry) => [0, 10, 20].map((shift) => ((entry >> shift) & 1023) / 4);

test.each([...Object.keys(NAMED_PALETTES), ["red", "blue"]].map((palette) => [palette]))(
  "%j repeats with no seam",
  (palette) => {
    const table = bakePalette(palette, true);
    expect(largestDifference(levels(table[0]), levels(table.at(-1)))).toBeLessThanOrEqual(1);
  },
);

test("a list spreads its colours evenly, and stops go where they are put", () => {
  expect(levels(bakePalette(["red", "lime", "blue"], false).at(-1))).toEqual([0, 0, 255]);
  expect(gradientOf(["black", "white", "black"], false)(0.5)[0]).toBeCloseTo(1, 6);
  const stops = gradientOf(
    [
      { at: 0.2, color: "black" },
      { at: 0.6, color: "white" },
    ],
    false,
  );
  expect([0.1, 0.4, 0.9].map((position) => stops(position)[0])).toEqual([0, 0.5, 1].map((l) => expect.closeTo(l, 6)));
});

test("palettes blend in OKLab, where half way from black to white is sRGB 99", () => {
  expect(levels(bakePalette({ from: ["black"], to: ["white"], mix: 0.5 }, true)[7])[1]).toBeCloseTo(99, 0);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { ditherToPalette } from "../../src/export/encode/gif-dither.ts";
import { paletteOf } from "../../src/export/encode/gif-palette.ts";
import { bandingOf } from "../support/compare.js";

const level = fc.integer({ min: 0, max: 255 });
const color = fc.tuple(level, level, level);
const rgbaOf = (colors) => Uint8Array.from(colors.flatMap((rgb) => [...rgb, 255]));

function quantize(colors, width) {
  const rgba = rgbaOf(colors);
  const palette = paletteOf(rgba);
  return Array.from(
    ditherToPalette(rgba, { width, height: colors.length / width }, palette),
    (index) => palette[index],
  );
}

test("a picture of up to 256 colours is kept exactly", () => {
  const pictures = fc.array(color, { minLength: 1, maxLength: 256, size: "max" });
  fc.assert(
    fc.property(pictures, (colors) => void expect(quantize(colors, colors.length)).toEqual(colors)),
    { numRuns: 20 },
  );
});

test("a lone pixel gets the nearest colour of the palette", () => {
  fc.assert(
    fc.property(fc.array(color, { minLength: 1, maxLength: 60, size: "max" }), color, (palette, pixel) => {
      const distances = palette.map((rgb) =>
        rgb.reduce((sum, value, channel) => sum + (value - pixel[channel]) ** 2, 0),
      );
      const [index] = ditherToPalette(rgbaOf([pixel]), { width: 1, height: 1 }, palette);
      expect(distances[index]).toBe(Math.min(...distances));
    }),
  );
});

test("a gradient of far more than 256 colours keeps its local means within half a level", () => {
  const colors = Array.from({ length: 256 * 160 }, (_, pixel) => [(pixel % 256) >> 1, pixel >> 9, 60]);
  expect(bandingOf(quantize(colors, 256).flat(), colors.flat(), 256)).toBeLessThan(0.5);
});

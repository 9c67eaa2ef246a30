import { converter, differenceEuclidean } from "culori";
import fc from "fast-check";
import { expect, test } from "vitest";
import { paletteOfPixels } from "../../src/import/picture-palette.ts";
import { timelineOf } from "../support/timelines.js";

const oklch = converter("oklch");
const distance = differenceEuclidean("oklab");

/** RGBA bytes with so many pixels of each colour. */
const pictureOf = (...patches) =>
  patches.flatMap(([count, red, green, blue, alpha = 255]) => Array(count).fill([red, green, blue, alpha]).flat());
const colorsOf = (rgba) => paletteOfPixels(rgba).map(({ color }) => color);
const lightnessRangeOf = (colors) => {
  const lightnesses = colors.map((color) => oklch(color).l);
  return Math.max(...lightnesses) - Math.min(...lightnesses);
};

test("a picture of a few flat colours gives just those, each next to its like", () => {
  const shuffled = [
    [255, 255, 255],
    [136, 0, 0],
    [136, 187, 255],
    [0, 0, 0],
    [255, 136, 136],
    [0, 34, 136],
  ];
  const colors = colorsOf(pictureOf(...shuffled.map((color) => [10, ...color])));
  const loop = ["#000000", "#880000", "#ff8888", "#ffffff", "#88bbff", "#002288", "#000000"];
  expect([loop, loop.toReversed()]).toContainEqual(colors);
});

test("a small accent is kept among many shades of the main colour, and a stray pixel is not", () => {
  const greens = Array.from({ length: 200 }, (_, index) => [100, index * 0.6, 30 + index, (index * 37) % 50]);
  const colors = colorsOf(pictureOf(...greens, [40, 230, 30, 20], [1, 255, 0, 255]));
  expect(colors).toContain("#e61e14");
  expect(Math.min(...colors.map((color) => distance(color, "magenta")))).toBeGreaterThan(0.2);
});

test("the colour that fills the picture gets more of the palette", () => {
  const widthOf = (count) => {
    const stops = paletteOfPixels(pictureOf([10, 0, 0, 0], [10, 255, 255, 255], [10, 200, 0, 0], [count, 0, 90, 255]));
    const index = stops.findIndex(({ color }) => color === "#005aff");
    return stops[index + 1].at - stops[index - 1].at;
  };
  expect(widthOf(300)).toBeGreaterThan(1.3 * widthOf(10));
});

test("a grey picture stays grey, and one colour gains a shade and a tint of its hue", () => {
  const greys = colorsOf(pictureOf(...Array.from({ length: 256 }, (_, level) => [1, level, level, level])));
  expect(Math.max(...greys.map((color) => oklch(color).c))).toBeLessThan(1e-3);
  const blues = colorsOf(pictureOf([1, 30, 100, 200]));
  expect(blues).toContain("#1e64c8");
  for (const color of blues) expect(Math.abs(oklch(color).h - oklch("#1e64c8").h)).toBeLessThan(3);
});

test("the colours of transparent pixels do not count", () => {
  const logo = [
    [20, 255, 128, 0],
    [20, 20, 20, 60],
  ];
  expect(colorsOf(pictureOf(...logo, [500, 0, 255, 0, 0]))).toEqual(colorsOf(pictureOf(...logo)));
});

test("any picture gives a valid palette that loops and spans half of all lightness", () => {
  const level = fc.oneof(fc.nat(255), fc.constantFrom(0, 255));
  const patch = fc.tuple(fc.integer({ min: 1, max: 20 }), level, level, level, fc.integer({ min: 1, max: 255 }));
  fc.assert(
    fc.property(fc.array(patch, { minLength: 1, maxLength: 14 }), (patches) => {
      const palette = paletteOfPixels(pictureOf(...patches));
      expect(timelineOf({ scene: { palette } }).scene.palette).toEqual(palette);
      expect([palette[0].at, palette.at(-1)]).toEqual([0, { at: 1, color: palette[0].color }]);
      expect(new Set(palette.map(({ at }) => at)).size).toBe(palette.length);
      expect(lightnessRangeOf(palette.map(({ color }) => color))).toBeGreaterThan(0.46);
    }),
    { numRuns: 100 },
  );
});

test("a timeline that names a picture as its palette is told how to get the colours", () => {
  expect(() => timelineOf({ scene: { palette: "beach.JPG" } })).toThrow(/beach\.JPG.*escapement import/);
});

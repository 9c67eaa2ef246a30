import { describe, expect, test } from "vitest";
import { fractionDiffering, largestDifference, psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const cpu = openLab("cpu");
const gpu = openLab("auto");
const SIZE = { width: 96, height: 54 };
/** The grey rises steadily with the rank, since half a turn of this palette goes from black to white. */
const GREYS = { equalize: 1, palette: ["black", "white"], paletteScale: 0.5, interior: "white", depthContrast: 0 };
const VALLEY = { mode: "mandelbrot", center: [-0.7453, 0.1127], zoom: 3000, iterations: 600 };
const DEEP = { mode: "mandelbrot", center: [0, 1], zoom: 1e40, iterations: 400 };

const redsOf = (bytes) => bytes.filter((_, index) => index % 4 === 0);
const greyAt = (rank) =>
  cpu(
    "draw",
    { ...GREYS, equalize: 0, paletteScale: 0, paletteOffset: rank / 2, center: [9, 0] },
    { width: 1, height: 1 },
  )[0];

describe.each([
  ["cpu", cpu],
  ["auto", gpu],
])("on the %s engine", (_, lab) => {
  test.each([
    ["a valley", { ...VALLEY, rotation: 30 }],
    ["a deep zoom", { ...DEEP, flip: true }],
    ["a kaleidoscope", { ...VALLEY, kaleidoscope: 1 }],
  ])("each tenth of the palette gets a tenth of %s", async (_, view) => {
    // The histogram's weights fall to half at 3.75% of the picture from its edge.
    const isInner = (_, pixel) => Math.abs((pixel % 96) - 47.5) < 44.4 && Math.abs(Math.floor(pixel / 96) - 26.5) < 25;
    const greys = redsOf(await lab("draw", { ...view, ...GREYS }, SIZE)).filter(isInner);
    for (let rank = 0.2; rank < 0.95; rank += 0.1) {
      const threshold = greyAt(rank);
      expect(Math.abs(greys.filter((grey) => grey < threshold).length / greys.length - rank)).toBeLessThan(0.04);
    }
  });
});

test("a point has one colour at every size and in every tile", async () => {
  const scene = { ...VALLEY, equalize: 1 };
  const large = { width: 3 * SIZE.width, height: 3 * SIZE.height };
  const whole = await gpu("draw", scene, large);
  const middles = whole.filter((_, index) => (index >> 2) % 3 === 1 && Math.floor(index / 4 / large.width) % 3 === 1);
  expect(fractionDiffering(await gpu("draw", scene, SIZE), middles, 1)).toBeLessThan(0.01);
  const tile = { corner: [0, 80], size: { width: large.width, height: 20 } };
  const rows = whole.slice(4 * 80 * large.width, 4 * 100 * large.width);
  // The lab dithers a tile from its own corner.
  expect(largestDifference(await gpu("composite", scene, large, tile), rows)).toBeLessThanOrEqual(1);
});

test("a frame from a zoom image has the colours of one that is iterated", async () => {
  const scene = { ...DEEP, ...GREYS, rotation: 20 };
  const size = { width: 192, height: 108 };
  const [resampled] = await gpu("zoomImage", scene, size);
  expect(psnr(resampled, await gpu("draw", scene, size))).toBeGreaterThan(40);
});

test("a point's colour changes smoothly as the camera zooms, turns and moves, through several lattices", async () => {
  const size = { width: 3, height: 1 };
  const reds = [];
  for (let frame = 0; frame < 70; frame++) {
    // The camera circles the point, which stays in the middle of the left pixel.
    const zoom = 3000 * 2 ** (frame / 60);
    const angle = (frame * Math.PI) / 360;
    const center = [-0.7463 + (4 / zoom) * Math.cos(angle), 0.1127 + (4 / zoom) * Math.sin(angle)];
    reds.push((await gpu("draw", { ...VALLEY, ...GREYS, zoom, center, rotation: frame / 2 }, size))[0]);
  }
  const speeds = reds.slice(1).map((red, frame) => red - reds[frame]);
  expect(new Set(reds).size).toBeGreaterThan(5);
  // Rounding to 8 bits alone changes the speed by up to 2.
  expect(largestDifference(speeds.slice(1), speeds.slice(0, -1))).toBeLessThanOrEqual(2);
});

test.each([
  ["shares the scene's field", {}],
  ["has a field of its own", { zoom: 900 }],
])("a layer that %s is equalised as it is by itself", async (_, values) => {
  const own = { ...values, equalize: 1 };
  const layered = { ...VALLEY, layers: [{ blend: "normal", opacity: 1, scene: own }] };
  for (const lab of [cpu, gpu])
    expect(
      largestDifference(await lab("draw", layered, SIZE), await lab("draw", { ...VALLEY, ...own }, SIZE)),
    ).toBeLessThanOrEqual(1);
});

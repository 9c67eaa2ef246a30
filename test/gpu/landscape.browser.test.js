import { expect, test } from "vitest";
import { largestDifference, psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { heightOf, march, rayOf } from "../support/landscape.js";

const lab = openLab("auto");
const SIZE = { width: 96, height: 54 };
const VIEW = {
  mode: "mandelbrot",
  center: [-0.6, 0.3],
  zoom: 2,
  iterations: 60,
  terrain: 1,
  tilt: 72,
  lightHeight: 20,
};
const CLEAR = { fog: 0, mist: 0, shine: 0, clouds: 0 };

/** The Julia set of 0 is the unit disc, and its distance estimate is r·ln r. Counts over 4 lie within r = √2, and are red. */
const DISC = { c: [0, 0], coloring: "bands", countLimit: 4, interior: "red", palette: ["blue"], ...CLEAR };
const RED_RADIUS = Math.SQRT2;

function discRadiusAt({ center, zoom, rotation = 0 }, x, y) {
  const angle = (rotation * Math.PI) / 180;
  const re = center[0] + (2 / zoom) * (x * Math.cos(angle) - y * Math.sin(angle));
  const im = center[1] + (2 / zoom) * (x * Math.sin(angle) + y * Math.cos(angle));
  return Math.hypot(re, im);
}

function discHeightAt(view, x, y) {
  const radius = Math.max(discRadiusAt(view, x, y), 1);
  return heightOf(view, (radius * Math.log(radius) * view.zoom) / 2);
}

function cropped(bytes, { width }, { corner: [left, top], size }) {
  const row = (y) => bytes.slice(4 * ((top + y) * width + left), 4 * ((top + y) * width + left + size.width));
  return Array.from({ length: size.height }, (_, y) => row(y)).flat();
}

test.each([
  ["a plane in perspective", { terrain: 0, tilt: 60, center: [0.5, -0.4], zoom: 1, rotation: 30 }, SIZE],
  ["a mesa that hides its far side", { terrain: 2, tilt: 70, center: [0.6, -0.8], zoom: 0.8, rotation: -20 }, SIZE],
  ["a mesa from low down", { terrain: 1, terrainWidth: 0.5, tilt: 90, center: [0, 0], zoom: 0.8 }, SIZE],
  [
    "a lake behind its near bank",
    { terrain: -1.5, terrainWidth: 0.4, tilt: 55, center: [0.3, -0.6], zoom: 0.85 },
    SIZE,
  ],
  ["a lake from high up", { terrain: -1, tilt: 20, center: [1, 0.3], zoom: 1 }, SIZE],
])("%s lies where a ray marcher finds it", async (_, view, size) => {
  const bytes = await lab("draw", { ...DISC, ...view }, size, 16);
  const isRedAt = (x, y) => {
    const ray = rayOf(view, [(2 * x - size.width) / size.height, 1 - (2 * y) / size.height]);
    const hit = march(ray, (...point) => discHeightAt(view, ...point), Math.max(-0.5 * view.terrain, 0));
    return hit !== undefined && discRadiusAt(view, ...hit) < RED_RADIUS;
  };
  const corners = Array.from({ length: size.height + 1 }, (_, y) =>
    Array.from({ length: size.width + 1 }, (_, x) => isRedAt(x, y)),
  );
  const seen = { red: 0, other: 0, wrong: 0 };
  for (let y = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      const expected = new Set([corners[y][x], corners[y][x + 1], corners[y + 1][x], corners[y + 1][x + 1]]);
      // A pixel that the edge crosses may be either colour.
      if (expected.size > 1) continue;
      const isRed = bytes[4 * (y * size.width + x)] > bytes[4 * (y * size.width + x) + 2];
      seen[expected.has(isRed) ? (isRed ? "red" : "other") : "wrong"]++;
    }
  }
  expect(Math.min(seen.red, seen.other)).toBeGreaterThan(200);
  expect(seen.wrong).toBeLessThanOrEqual(4);
});

test.each([
  [180, 25],
  [0, 35],
])(
  "the shadow of a mesa, lit from %d° at a height of %d°, ends where a ray past its rim lands",
  async (lightAngle, lightHeight) => {
    const size = { width: 320, height: 180 };
    const view = { terrain: 1, terrainWidth: 0.3, center: [0, 0], zoom: 0.8 };
    const scene = { ...DISC, ...view, countLimit: 0, palette: ["gray"], lightAngle, lightHeight };
    const shaded = await lab("draw", scene, size, 4);
    const unshaded = await lab("draw", { ...scene, shadows: 0 }, size, 4);
    const away = lightAngle === 0 ? -1 : 1;
    const darkening = Array.from({ length: size.width / 2 }, (_, step) => {
      const at = 4 * (90 * size.width + Math.floor(160 + away * (step + 0.5))) + 1;
      return 1 - (shaded[at] / unshaded[at]) ** 2.2;
    });
    const darkest = Math.max(...darkening);
    const end = darkening.findLastIndex((amount) => amount > darkest / 2) + 1;
    const elevation = (lightHeight * Math.PI) / 180;
    const pastRim = { eye: [view.zoom / 2 + 0.001, 0, 0], direction: [Math.cos(elevation), 0, -Math.sin(elevation)] };
    const [landing] = march(pastRim, (...point) => discHeightAt(view, ...point), -0.001);
    expect(darkest).toBeGreaterThan(0.4);
    expect(darkening.filter((amount) => amount > 0.2 * darkest && amount < 0.8 * darkest).length).toBeGreaterThan(5);
    expect(Math.abs(end - 90 * landing)).toBeLessThan(0.15 * 90 * (landing - view.zoom / 2));
  },
);

test.each([{ tilt: 0.01 }, { terrain: 0.001 }, { terrain: -0.001, tilt: 0.01 }])(
  "%o looks like the flat picture",
  async (barely) => {
    const flat = { ...VIEW, terrain: 0, tilt: 0, rotation: 20 };
    const exact = await lab("draw", flat, SIZE, 64);
    const ordinary = psnr(await lab("draw", flat, SIZE, 4), exact);
    expect(psnr(await lab("draw", { ...flat, ...barely }, SIZE, 16), exact)).toBeGreaterThan(ordinary);
  },
);

test("the land has the same shape at a zoom of 1e4 as at 1e40", async () => {
  // The Mandelbrot set repeats round c = i with each factor of 4 + 4i, whose eighth power is 2²⁰.
  const scene = { ...VIEW, center: [0, 1], iterations: 400, palette: ["tan"] };
  const shallow = await lab("draw", { ...scene, zoom: 1e4 }, SIZE, 4);
  expect(psnr(await lab("draw", { ...scene, zoom: 1e4 * 2 ** 120 }, SIZE, 4), shallow)).toBeGreaterThan(38);
  expect(psnr(await lab("draw", { ...scene, zoom: 2e4 }, SIZE, 4), shallow)).toBeLessThan(30);
});

test.each([
  ["the sky and the far land", VIEW, SIZE, { corner: [50, 0], size: { width: 40, height: 30 } }],
  ["the sky alone", { ...VIEW, tilt: 88 }, SIZE, { corner: [0, 0], size: { width: 40, height: 10 } }],
  ["near valleys", { ...VIEW, terrain: -1 }, SIZE, { corner: [10, 30], size: { width: 50, height: 24 } }],
  [
    "the join of two strips",
    { ...DISC, terrain: 1, tilt: 60, center: [0.7, 0] },
    { width: 6000, height: 8 },
    { corner: [2980, 0], size: { width: 40, height: 8 } },
  ],
  ["a map of over 1,024 rows", VIEW, { width: 8, height: 1200 }, { corner: [0, 300], size: { width: 8, height: 200 } }],
])("a tile of %s is that part of the whole picture", async (_, scene, size, tile) => {
  const whole = await lab("render", scene, { size, samples: 4 });
  expect(psnr(await lab("render", scene, { size, samples: 4, tile }), cropped(whole, size, tile))).toBeGreaterThan(45);
});

test("a landscape is draped with its layers", async () => {
  const layers = [{ blend: "multiply", opacity: 1, scene: { mode: "julia", palette: ["red"], interior: "red" } }];
  const white = { ...VIEW, palette: ["white"], interior: "white", tilt: 40, ...CLEAR };
  const bytes = await lab("draw", { ...white, layers }, SIZE, 4);
  const plain = await lab("draw", white, SIZE, 4);
  const channel = (picture, index) => picture.filter((_, at) => at % 4 === index);
  expect(largestDifference(channel(bytes, 0), channel(plain, 0))).toBeLessThanOrEqual(1);
  expect(Math.max(...channel(bytes, 1))).toBeLessThan(80);
});

test("one lane draws the landscape that four do", async () => {
  expect(
    psnr(await lab("draw", VIEW, SIZE, 4, { lanes: 1 }), await lab("draw", VIEW, SIZE, 4, { lanes: 4 })),
  ).toBeGreaterThan(45);
});

test("a landscape does not depend on what was drawn before it", async () => {
  const others = [
    { lightAngle: 0 },
    { lightHeight: 5 },
    { terrain: 2 },
    { terrainWidth: 2 },
    { zoom: 3 },
    { shadows: 0 },
  ];
  const alone = await lab("draw", VIEW, SIZE);
  for (const other of others)
    expect(largestDifference(await lab("draw", [{ ...VIEW, ...other }, VIEW], SIZE), alone)).toBe(0);
});

test("a landscape from a zoom image looks like the iterated one", async () => {
  const scene = { ...VIEW, rotation: 30, tilt: 60 };
  const size = { width: 192, height: 108 };
  const [resampled] = await lab("zoomImage", scene, size);
  expect(psnr(resampled, await lab("draw", scene, size, 4))).toBeGreaterThan(27);
});

test("a wipe takes a landscape's sky first and its set last", async () => {
  const under = { ...DISC, terrain: 1, tilt: 80, center: [0, 0], zoom: 1 };
  const over = { palette: ["lime"], interior: "lime" };
  const bytes = await lab("composite", { under, over, blend: { type: "wipe", progress: 0.5 } }, SIZE);
  const greenAt = (y) => bytes[4 * (y * SIZE.width + 48) + 1];
  expect(greenAt(2)).toBeGreaterThan(250);
  expect(greenAt(29)).toBeLessThan(60);
});

test("a timeline that keys tilt from 0 compiles nothing while it plays", async () => {
  const tracks = {
    tilt: [
      { t: 0.2, value: 0 },
      { t: 1, value: 80 },
    ],
  };
  expect(await lab("compilesWhilePlaying", JSON.stringify({ version: 1, duration: 1, tracks }))).toBe(0);
});

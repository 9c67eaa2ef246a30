import { expect, test } from "vitest";
import { CpuEngine } from "../../src/cpu/engine.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { fractionDiffering, largestDifference } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { flat, timelineOf } from "../support/timelines.js";

const lab = openLab("auto");
const cpu = openLab("cpu");
const SIZE = { width: 96, height: 54 };
const JULIA = { c: [-0.5, 0.62], zoom: 1.7, iterations: 40, center: [0.1, 0.05] };
const pixelAt = (bytes, x, y, { width } = SIZE) => bytes.slice((y * width + x) * 4, (y * width + x) * 4 + 3);
const decodeSrgb = (byte) => (byte / 255 <= 0.04045 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const encodeSrgb = (light) => 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

/** A value of each effect at which the effect is plain to see. */
const STRONG_VALUES = {
  bloom: 1,
  aberration: 3,
  vignette: 1,
  exposure: 1,
  contrast: 2,
  saturation: 0,
  flash: 0.5,
  fade: 0.5,
  grain: 1,
  scanlines: 1,
  letterbox: 1,
  mirror: 1,
  kaleidoscope: 1,
  tunnel: 1,
  inversion: 1,
};

test.each(Object.entries(STRONG_VALUES))("%s shows, and fades in from nothing", async (name, value) => {
  const plain = await lab("draw", JULIA, SIZE);
  const faint = await lab("draw", { ...JULIA, [name]: DEFAULT_SCENE[name] + 1e-7 }, SIZE);
  expect(fractionDiffering(faint, plain, 1)).toBeLessThan(0.005);
  expect(fractionDiffering(await lab("draw", { ...JULIA, [name]: value }, SIZE), plain, 6)).toBeGreaterThan(0.05);
});

test("the CPU engine draws the same effects, and refuses by name those that it cannot", async () => {
  const { bloom, aberration, ...others } = STRONG_VALUES;
  const scene = {
    ...JULIA,
    ...others,
    saturation: 1.3,
    flash: 0.1,
    tunnel: 0.1,
    inversion: 0.2,
    scanlineCount: 9,
    fadeColor: "teal",
  };
  expect(fractionDiffering(await lab("draw", scene, SIZE, 4), cpu("draw", scene, SIZE, 4), 2)).toBeLessThan(0.01);
  const engine = new CpuEngine(() => ({}), 1);
  const shots = { scene: { ...DEFAULT_SCENE, bloom, aberration }, size: SIZE, samples: 1 };
  await expect(engine.render({ shots, titles: [], size: SIZE })).rejects.toThrow('cannot draw "aberration" or "bloom"');
});

test.each([
  [
    "a stop doubles the light",
    "rgb(100 50 20)",
    { exposure: 1 },
    [100, 50, 20].map((byte) => encodeSrgb(2 * decodeSrgb(byte))),
  ],
  ["grey has the colour's luminance", "lime", { saturation: 0 }, Array(3).fill(encodeSrgb(0.7152))],
  ["contrast keeps middle grey", "rgb(118 118 118)", { contrast: 2 }, [118, 118, 118]],
  [
    "light over white is kept for later effects",
    "lime",
    { exposure: 0.4, saturation: 0 },
    Array(3).fill(encodeSrgb(0.7152 * 2 ** 0.4)),
  ],
  ["a full flash is white", "black", { flash: 1 }, [255, 255, 255]],
  ["a full fade is its colour", "white", { fade: 1, fadeColor: "#336699", grain: 1 }, [0x33, 0x66, 0x99]],
  [
    "bloom over a flat colour adds that colour's light",
    "rgb(100 100 100)",
    { bloom: 1, bloomThreshold: 0 },
    Array(3).fill(encodeSrgb(2 * decodeSrgb(100))),
  ],
])("%s", async (_, color, effects, expected) => {
  expect(
    largestDifference(pixelAt(await lab("draw", { ...flat(color), ...effects }, SIZE), 48, 27), expected),
  ).toBeLessThanOrEqual(1.3);
});

test("a letterbox leaves a picture of its aspect ratio, with horizontal or vertical bars", async () => {
  const litPixels = async (letterboxAspect) =>
    (await lab("draw", { ...flat("white"), letterbox: 1, letterboxAspect }, SIZE)).filter(
      (byte, index) => index % 4 === 0 && byte > 0,
    ).length;
  expect([await litPixels(4), await litPixels(1)]).toEqual([96 * 24, 54 * 54]);
});

test("a kaleidoscope of four folds is the same after a quarter turn, and in a mirror, also at depth", async () => {
  const square = { width: 41, height: 41 };
  for (const view of [JULIA, { mode: "mandelbrot", center: [0, 1], zoom: 1e40, iterations: 300 }]) {
    const counts = await lab("measure", { ...view, kaleidoscope: 1, kaleidoscopeFolds: 4 }, square, "count");
    const moved = (place) => counts.map((_, pixel) => counts[place(pixel % 41, Math.floor(pixel / 41))]);
    expect(new Set(counts).size).toBeGreaterThan(3);
    for (const other of [moved((x, y) => x * 41 + 40 - y), moved((x, y) => (40 - y) * 41 + x)])
      expect(fractionDiffering(counts, other, 0)).toBeLessThan(0.02);
  }
});

test("a distance is in the warped picture's own pixels", async () => {
  // The inversion takes the unit circle to one of radius 0.72 on the screen, where the shorter side is 2.
  const side = 201;
  const distances = await lab(
    "measure",
    { c: [0, 0], zoom: 1, iterations: 100, inversion: 1 },
    { width: side, height: side },
    "distance",
  );
  const radius = 70;
  const edge = 0.72 * (side / 2);
  expect(distances[100 * side + 100 + radius] / (radius * Math.log(edge / radius))).toBeCloseTo(1, 1);
});

test("the effects look the same at 360p and at 4K", async () => {
  const scene = {
    c: [0, 0],
    zoom: 0.5,
    iterations: 20,
    palette: ["#402010"],
    interior: "#fc8",
    bloom: 1,
    aberration: 2,
    vignette: 0.7,
    grain: 0.5,
    scanlines: 0.6,
    scanlineCount: 40,
    letterbox: 1,
  };
  const small = await lab("downsampled", scene, { width: 640, height: 360 }, 4, 2);
  const large = await lab("downsampled", scene, { width: 3840, height: 2160 }, 1, 12);
  expect(fractionDiffering(small, large, 6)).toBeLessThan(0.01);
});

test("grain changes 24 times a second, whatever the frame rate", async () => {
  const timeline = timelineOf({ scene: { ...flat("gray"), grain: 1 } });
  const [first, same, next] = await Promise.all(
    [1, 1.03, 1.05].map((time) => cpu("draw", sceneAt(timeline, time), SIZE)),
  );
  expect(same).toEqual(first);
  expect(fractionDiffering(next, first, 2)).toBeGreaterThan(0.5);
});

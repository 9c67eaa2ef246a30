import { expect, test } from "vitest";
import { largestDifference, psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { keys } from "../support/timelines.js";

const lab = openLab("auto");
const WIDTH = 64;
const HEIGHT = 48;

const textOf = (fields) => JSON.stringify({ version: 1, duration: 2, fps: 24, size: [WIDTH, HEIGHT], ...fields });

/** The RGBA bytes of frames that one renderer draws in turn. */
async function render(fields, times, options) {
  const { frames } = await lab("renderFrames", textOf(fields), times, { samples: 4, reuse: false, ...options });
  return frames.map(({ bytes }) => bytes);
}
const renderOne = async (fields, time, options) => (await render(fields, [time], options))[0];
const timesUpTo = (end, fps) => Array.from({ length: Math.round(end * fps) + 1 }, (_, frame) => frame / fps);

/** The colour at an offset in pixels from the middle, with y up. */
function colorAt(bytes, x, y) {
  const at = 4 * (Math.floor(HEIGHT / 2 - y) * WIDTH + Math.floor(WIDTH / 2 + x));
  return bytes.slice(at, at + 3);
}

/** The unit disc, which is the Julia set of 0, in white on black. Its radius is 12·zoom pixels. */
const DISC = { c: [0, 0], iterations: 30, palette: ["black"], interior: "white" };
const MOVING = {
  scene: { iterations: 30, trails: 0.8, trailsZoom: 8, trailsTurn: 300, trailsHue: 100 },
  drivers: { c: "0.7 exp(i t pi)", zoom: "1.2 + 0.3 sin(t pi)" },
};

test.each([1, 2])("with trails of %d s, an echo follows the exponential that ends at 1/256", async (trails) => {
  const tracks = { interior: keys([0, "white", "step"], [0.51, "black"]) };
  const ages = [1 / 12, 0.25, 0.5, trails];
  const times = ages.map((age) => 0.5 + age);
  const frames = await render({ duration: 3, scene: { ...DISC, trails }, tracks }, times);
  for (const [index, age] of ages.entries())
    expect(Math.abs(colorAt(frames[index], 0, 0)[0] - 255 * 256 ** (-age / trails))).toBeLessThan(1.6);
});

test("trails leave a picture that holds still as it is", async () => {
  const plain = await renderOne({ scene: { iterations: 30 } }, 1);
  expect(largestDifference(await renderOne({ scene: { iterations: 30, trails: 1 } }, 1), plain)).toBeLessThanOrEqual(1);
});

test("an echo grows, turns anticlockwise and shifts its hue by the second", async () => {
  // A disc of 3 pixels' radius, 12 pixels right of the middle. In a quarter of a second: 1.5 times, 90° and 120°.
  const dot = { ...DISC, zoom: 0.25, center: [-4, 0], interior: "red" };
  const trails = { trails: 4, trailsZoom: 1.5 ** 4, trailsTurn: 360, trailsHue: 480 };
  const frame = await renderOne({ scene: { ...dot, ...trails } }, 0.25);
  expect(colorAt(frame, 12, 0)).toEqual([255, 0, 0]);
  const [red, green, blue] = colorAt(frame, 0, 18);
  // On the way, the hue is clipped to the gamut, which costs some saturation.
  expect(green).toBeGreaterThan(120);
  expect(Math.max(red, blue)).toBeLessThan(green / 3);
  expect([...colorAt(frame, 0, -18), ...colorAt(frame, 0, 10), ...colorAt(frame, -18, 0)]).toEqual(Array(9).fill(0));
});

test("the edge of an echo is still sharp after twelve generations", async () => {
  // The disc goes dark after the first frame, whose echo then turns by 90° in twelve steps.
  const tracks = { interior: keys([0, "white", "step"], [0.01, "black"]) };
  const frame = await renderOne({ scene: { ...DISC, trails: 4, trailsTurn: 90 }, tracks }, 1);
  // Bilinear filtering would leave about a seventh of the step at each of these pixels, 1.5 from the edge.
  expect(colorAt(frame, 10, 0)[0]).toBeGreaterThan(0.95 * 63);
  expect(colorAt(frame, 13, 0)[0]).toBeLessThan(0.05 * 63);
});

test("on a panorama, echoes turn about the poles and cross the seam", async () => {
  // The disc is round w = −2, which is on the equator at the seam. Anticlockwise is toward lesser longitudes.
  const scene = { ...DISC, projection: "equirectangular", plane: "2w + 4", trails: 4, trailsTurn: 1080 };
  const frame = await renderOne({ scene }, 1 / 12);
  const levels = [-32, -16, 0, 16].map((x) => colorAt(frame, x, 0)[0]);
  expect(largestDifference(levels, [255, 0, 0, 255 * 256 ** (-1 / 48)])).toBeLessThan(1.6);
});

test("a clip has the same trails at 24, 30 and 60 frames a second, and from any first frame", async () => {
  const clipAt = (fps) => render({ ...MOVING, fps }, timesUpTo(1, fps));
  const at24 = await clipAt(24);
  const at30 = await clipAt(30);
  const at60 = await clipAt(60);
  expect(psnr(at24[24], await renderOne({ ...MOVING, scene: { iterations: 30 } }, 1))).toBeLessThan(30);
  expect(psnr(at24[24], at60[60])).toBeGreaterThan(55);
  expect(psnr(at30[29], at60[58])).toBeGreaterThan(55);
  // The frames that go back in time must not take a frame of an earlier run-up for a finished one.
  const order = [58, 59, 60, 55, 50, 3];
  const begunLate = await render(
    { ...MOVING, fps: 60 },
    order.map((frame) => frame / 60),
  );
  for (const [index, frame] of order.entries()) expect(psnr(begunLate[index], at60[frame])).toBeGreaterThan(55);
});

test("a still matches its clip while the trails are keyed on, at a rate that the delay does not fit", async () => {
  const fields = { ...MOVING, fps: 25, tracks: { trails: keys([0.2, 0], [0.8, 3], [1.2, 0.5]) } };
  const clip = await render(fields, timesUpTo(1.2, 25));
  for (const frame of [8, 19, 30]) expect(psnr(await renderOne(fields, frame / 25), clip[frame])).toBeGreaterThan(55);
});

test("a loop begins with the echoes of its end", async () => {
  const runningOn = await renderOne({ ...MOVING, duration: 4 }, 2);
  expect(psnr(await renderOne({ ...MOVING, loop: true }, 0), runningOn)).toBeGreaterThan(50);
});

test("each shot echoes only itself, through a cut and through a crossfade", async () => {
  const shot = (t, interior, center, more) => ({ t, scene: { interior, center }, ...more });
  const scene = { ...DISC, zoom: 0.25, trails: 4, trailsTurn: 1080 };
  const shots = [
    shot(0, "red", [-4, 0]),
    shot(0.5, "lime", [-4, 0]),
    shot(1, "blue", [-4, 0], { transition: { type: "crossfade", duration: 1 / 6 } }),
  ];
  const frames = await render({ scene, shots }, timesUpTo(13 / 12, 12), { fps: 12 });
  const channelsLit = (frame, x, y) => colorAt(frames[frame], x, y).map((level) => Number(level > 2));
  expect(channelsLit(5, 0, 12)).toEqual([1, 0, 0]);
  expect(channelsLit(6, 0, 12)).toEqual([0, 0, 0]);
  expect(channelsLit(7, 0, 12)).toEqual([0, 1, 0]);
  expect(channelsLit(13, 0, 12)).toEqual([0, 1, 1]);
  expect(channelsLit(13, -12, 0)).toEqual([0, 1, 0]);
});

test("a tile has the echoes that come from outside it, and from behind a letterbox", async () => {
  const fields = { ...MOVING, scene: { ...MOVING.scene, letterbox: 1 } };
  const tile = { corner: [32, 16], size: { width: 32, height: 16 } };
  const isInTile = (_, at) => (at >> 2) % WIDTH >= 32 && Math.floor((at >> 2) / WIDTH / 16) === 1;
  const times = [1, 25 / 24, 26 / 24];
  const unboxed = await renderOne(MOVING, times[2]);
  expect(psnr((await render(fields, times))[2].filter(isInTile), unboxed.filter(isInTile))).toBeGreaterThan(48);
  expect(psnr((await render(fields, times, { tile }))[2], unboxed.filter(isInTile))).toBeGreaterThan(48);
});

test("in a matte, an echo is as opaque as it is strong, whatever its colour", async () => {
  const scene = { ...DISC, zoom: 0.25, center: [-4, 0], interior: "navy", trails: 1, trailsTurn: 1080 };
  const matte = await renderOne({ scene }, 1 / 6, { matte: "exterior" });
  const levels = [colorAt(matte, 12, 0), colorAt(matte, 0, 12), colorAt(matte, -12, 0), colorAt(matte, 0, -12)];
  const expected = [255, 255 * 256 ** (-1 / 12), 255 * 256 ** (-2 / 12), 0];
  expect(
    largestDifference(
      levels.map(([red]) => red),
      expected,
    ),
  ).toBeLessThan(1.6);
});

const SIZE = { width: WIDTH, height: HEIGHT };

test("real-time frames at 60 a second have the trails of a recording", async () => {
  const played = await lab(
    "playFrames",
    textOf(MOVING),
    timesUpTo(1, 60).map((time) => [time, SIZE]),
  );
  expect(psnr(played, await renderOne(MOVING, 1))).toBeGreaterThan(45);
});

const UNEVEN_TIMES = timesUpTo(1, 60).filter((_, frame) => ![1, 3, 6].includes(frame % 7));

// A fractal that moves is echoed as it was in the nearest frame, so only one that holds still can be compared.
test("uneven real-time frames have the trails of a recording", async () => {
  const fields = { scene: { ...MOVING.scene, c: [-0.7, 0], zoom: 1.2 } };
  const played = await lab(
    "playFrames",
    textOf(fields),
    UNEVEN_TIMES.map((time) => [time, SIZE]),
  );
  expect(psnr(played, await renderOne(fields, 1))).toBeGreaterThan(45);
});

test("while the resolution changes, each echo keeps its place and its strength", async () => {
  const scene = { ...DISC, zoom: 0.5, center: [-2.5, 0], trails: 1, trailsTurn: 1080 };
  const sizes = [SIZE, { width: 128, height: 96 }, { width: 56, height: 42 }];
  const frames = UNEVEN_TIMES.map((time) => [time, sizes[Math.ceil(12 * (1 - time)) % 3]]);
  const played = await lab("playFrames", textOf({ scene }), frames);
  const levels = [
    [15, 0],
    [0, 15],
    [-15, 0],
    [0, -15],
    [0, 0],
    [15, 15],
  ].map(([x, y]) => colorAt(played, x, y)[0]);
  const echoes = [0, 1, 2, 3].map((age) => 255 * 256 ** (-age / 12));
  expect(largestDifference(levels, [...echoes, 0, 0])).toBeLessThan(2);
});

import { expect, test } from "vitest";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { largestDifference } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { readPng } from "../support/files.js";
import { keys } from "../support/timelines.js";

const lab = openLab("auto");
const { path, succeed, timeline } = workspace({ browser: inSharedBrowser });
/** The edge of the unit disc crosses the picture at 16 pixels per frame. */
const PAN = {
  duration: 1,
  fps: 10,
  size: [64, 1],
  scene: { c: [0, 0], zoom: 4000, iterations: 100, palette: ["white"] },
  tracks: { center: keys([0, [0.92, 0], "linear"], [1, [1.08, 0]]) },
};
const frameOf = async (fields, time, samples = 32) =>
  (await lab("renderFrames", JSON.stringify({ version: 1, ...fields }), [time], { samples })).frames[0];
/** The number of pixels that are neither black nor white. */
const greyPixels = ({ bytes }) => bytes.filter((red, index) => index % 4 === 0 && red > 2 && red < 253).length;

test.each([0, 90, 180, 360])("a shutter of %d° blurs over that fraction of the frame interval", async (shutter) => {
  const frame = await frameOf({ ...PAN, scene: { ...PAN.scene, shutter } }, 0.5);
  expect(Math.abs(greyPixels(frame) - (16 * shutter) / 360)).toBeLessThanOrEqual(1);
});

test("nothing is blurred across a cut", async () => {
  const fields = {
    ...PAN,
    scene: { c: [0, 0], zoom: 1e4, shutter: 360 },
    tracks: { interior: keys([0, "red", "step"], [0.5, "blue"]) },
  };
  const colors = [];
  for (const time of [0.49, 0.5]) colors.push((await frameOf(fields, time)).bytes.slice(0, 3));
  expect(colors).toEqual([
    [255, 0, 0],
    [0, 0, 255],
  ]);
});

test("a dive that is resampled is blurred as well", async () => {
  const scene = { mode: "mandelbrot", center: [0, 1], iterations: 200, paletteScale: 4 };
  const dive = (shutter) => ({
    duration: 4,
    fps: 12,
    size: [96, 54],
    scene: { ...scene, shutter },
    tracks: { zoom: keys([0, 1e9, "linear"], [4, 16e9]) },
  });
  const sharp = await frameOf(dive(0), 1.5, 8);
  const blurred = await frameOf(dive(360), 1.5, 8);
  const detail = ({ bytes }) => bytes.slice(4).reduce((sum, byte, index) => sum + (byte - bytes[index]) ** 2, 0);
  expect([blurred.isResampled, detail(blurred) < 0.9 * detail(sharp)]).toEqual([true, true]);
});

test("both engines blur a still alike, and --preset final takes 16 samples", async () => {
  const file = timeline("pan.json", { ...PAN, scene: { ...PAN.scene, shutter: 180 } });
  await succeed("still", file, "-o", "gpu.png", "--at", "0.5", "--preset", "final");
  await succeed("still", file, "-o", "cpu.png", "--at", "0.5", "--samples", "16", "--engine", "cpu");
  const [gpu, cpu] = ["gpu.png", "cpu.png"].map((name) => readPng(path(name)).rgb);
  expect(new Set(cpu).size).toBeGreaterThan(6);
  expect(largestDifference(gpu, cpu)).toBeLessThanOrEqual(1);
});

test("render and check --flashes warn of a strobe, with its time, and of nothing else", async () => {
  const fields = {
    duration: 3,
    fps: 30,
    size: [64, 36],
    tracks: { flash: keys([0, 0, "step"], [1, 1, "step"], [2, 0]) },
  };
  const strobe = timeline("strobe.json", { ...fields, drivers: { flash: "value * floor(2 fract(6t))" } });
  const calm = timeline("calm.json", fields);
  const warning = /Warning: .*flashes a second from 0:01\.\d to 0:02\.\d.*not a certificate/;
  expect((await succeed("render", strobe, "-o", "strobe.webm")).stderr).toMatch(warning);
  const { stdout, stderr } = await succeed("check", "--flashes", strobe, calm);
  expect([stdout, stderr.match(/Warning/g).length, stderr]).toEqual([
    expect.stringMatching(/^calm.json: ok/),
    1,
    expect.stringMatching(warning),
  ]);
});

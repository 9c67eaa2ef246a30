// The CPU engine runs the shaders with one lane and loose types. This compiles every feature with a real driver.
import { expect, test } from "vitest";
import { COLORINGS, EFFECTS, readsNeighbors } from "../../src/scene/features.ts";
import { psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const gpu = openLab("auto");
const cpu = openLab("cpu");
const SIZE = { width: 60, height: 36 };
const VIEW = { mode: "mandelbrot", center: [-0.6, 0], iterations: 30 };
const turnedOn = (features) => Object.fromEntries(features.map(({ name }) => [name, 0.3]));

test.each([1, 4])("with every colouring on, %d lanes draw what the CPU engine does", async (lanes) => {
  const scene = { ...VIEW, ...turnedOn(COLORINGS) };
  expect(psnr(await gpu("draw", scene, SIZE, 4, { lanes }), cpu("draw", scene, SIZE, 4))).toBeGreaterThan(40);
});

test("with every effect on, the GPU draws what the CPU engine does, and more for those that read their neighbours", async () => {
  const local = { ...VIEW, ...turnedOn(EFFECTS.filter((effect) => !readsNeighbors(effect))) };
  const expected = cpu("draw", local, SIZE);
  expect(psnr(await gpu("draw", local, SIZE), expected)).toBeGreaterThan(45);
  expect(await gpu("draw", { ...VIEW, ...turnedOn(EFFECTS) }, SIZE)).not.toEqual(await gpu("draw", local, SIZE));
});

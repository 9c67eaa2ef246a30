import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { makeLoop } from "../../src/loop/make-loop.ts";
import { loopRequestOf } from "../../src/loop/request.ts";
import { log10, toVector } from "../../src/math/exact.ts";
import { fractalKey } from "../../src/passes/iterate/field.ts";
import { compositionAt } from "../../src/timeline/evaluate/composition.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { subframesOf } from "../../src/timeline/evaluate/shutter.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { workspace } from "../support/command.js";
import { psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { keys, SHIPPED, timelineOf } from "../support/timelines.js";

const cpu = openLab("cpu");
const { path, run, succeed, timeline } = workspace();
const SIZE = { width: 48, height: 28 };
const AT_I = { mode: "mandelbrot", center: [0, 1], zoom: 20 };
const NEWTON = { formula: "newton(z^3 - 1)", escape: "converge", roots: 1 };

function loopOf(scene, offset = [0, 0]) {
  const source = timelineOf({ size: [640, 360], scene });
  const spot = { scene: sceneAt(source, 0), size: source.size, offset };
  const { text, warnings } = makeLoop(loopRequestOf(source, spot));
  const loop = readTimeline(text, "loop.json");
  const first = sceneAt(loop, 0);
  const last = sceneAt(loop, loop.duration);
  return {
    source: spot.scene,
    loop,
    first,
    last,
    warnings,
    factor: 10 ** (log10(last.zoom) - log10(first.zoom)),
    turn: last.rotation - first.rotation,
    steps: last.countOffset - first.countOffset,
  };
}

const rgbOf = (scene, samples = 4) => cpu("draw", scene, SIZE, samples).filter((_, index) => index % 4 < 3);
const near = (point, digits) => point.map((part) => expect.closeTo(part, digits));

/** The ends agree, and a picture in between does not. */
function expectSeamless(loop) {
  const [first, between, last] = [0, 0.37, 1].map((share) => rgbOf(sceneAt(loop, share * loop.duration)));
  expect(psnr(first, last)).toBeGreaterThan(35);
  expect(psnr(first, between)).toBeLessThan(29);
}

test("at c = i the cycle's multiplier is 4(1 + i), from near or far, and from a few pixels off", () => {
  for (const [scene, offset] of [[AT_I], [{ mode: "mandelbrot" }, [2, -91]], [{ ...AT_I, zoom: 1e60 }, [4, 2]]]) {
    const { first, factor, turn, steps } = loopOf(scene, offset);
    expect([first.center, factor, turn, steps]).toEqual([[0, 1], expect.closeTo(4 * Math.SQRT2, 8), -45, 2]);
  }
});

test("a Julia set repeats round its fixed point 1/2 + √(1/4 − c) by a power of twice that point", () => {
  const part = (min, max) => fc.integer({ min, max }).map((thousandths) => thousandths / 1000);
  fc.assert(
    fc.property(part(-1500, -100), part(-900, 900), (re, im) => {
      const radius = Math.sqrt(Math.hypot(0.25 - re, im));
      const angle = Math.atan2(-im, 0.25 - re) / 2;
      const fixed = [0.5 + radius * Math.cos(angle), radius * Math.sin(angle)];
      const { first, factor, turn, steps } = loopOf({ c: [re, im], center: fixed, zoom: 10, iterations: 100 });
      expect(toVector(first.center)).toEqual(near(fixed, 12));
      expect(factor).toBeCloseTo((2 * Math.hypot(...fixed)) ** steps, 6);
      expect(Math.cos((turn * Math.PI) / 180 + steps * Math.atan2(fixed[1], fixed[0]))).toBeCloseTo(1, 10);
    }),
    { numRuns: 8 },
  );
});

test("a multiplier that is near 1 and turns by a third is taken three times", () => {
  const { first, factor, turn, steps } = loopOf({ mode: "mandelbrot", center: [-0.101, 0.956], zoom: 30 });
  expect(toVector(first.center)).toEqual(near([-0.101096363845622, 0.956286510809142], 13));
  expect([steps, factor > 2, Math.abs(turn) < 2]).toEqual([3, true, true]);
});

test("round a critical point or a double pole, each period is a zoom by the multiplier's square root", () => {
  const dendrite = loopOf({ c: [0, 1] });
  expect([dendrite.first.center, dendrite.factor]).toEqual([[0, 0], expect.closeTo(32 ** 0.25, 8)]);
  // Far out, Newton's method for a cubic multiplies z by 2/3.
  const newton = loopOf(NEWTON);
  expect([newton.first.center, newton.factor]).toEqual([[0, 0], expect.closeTo(1.5 ** (newton.steps / 2), 6)]);
});

test.each([
  ["light, outlines and grain, flipped", { ...AT_I, light: 1, outline: 1, grain: 1, flip: true, rotation: 20 }],
  ["stripes", { ...AT_I, stripes: 1 }],
  ["a trap that fades", { ...AT_I, trap: 1, trapFade: 0.5, trapShape: "line" }],
  ["the distance, while it is being mixed in", { ...AT_I, zoom: 1e15 }],
  ["a ramp with a low limit", { ...AT_I, coloring: "ramp", iterations: 16 }],
  ["a higher power", { mode: "mandelbrot", formula: "z^7 + c", center: [0.8, 0.3], zoom: 5, paletteScale: 0.3 }],
  ["a hybrid", { mode: "mandelbrot", formula: "z^2 + c; z^3 + c", center: [0.2, 0.85], zoom: 4 }],
  ["the Tricorn", { preset: "tricorn", center: [0.387, 0.968], zoom: 20, paletteScale: 0.3 }],
  ["an inverted plane", { ...AT_I, plane: "1/w", center: [0, -1] }],
  ["Newton's basins", { ...NEWTON, center: [0.3, 0.6], zoom: 4 }],
])("the seam closes with %s, and the look is kept", (_, scene) => {
  const { loop, source, first, last, warnings } = loopOf(scene);
  expectSeamless(loop);
  expect(warnings).toEqual([]);
  const { light, outline, stripes, trap, trapFade, coloring, depthContrast, flip, roots } = source;
  expect(first).toMatchObject({ light, outline, stripes, trap, trapFade, coloring, flip, roots });
  if (log10(source.zoom) > 12) expect(first.depthContrast).toBe(depthContrast);
  // Otherwise no zoom image could serve two frames.
  expect(fractalKey(last)).toBe(fractalKey(first));
});

test("the shipped endless zoom closes", () => {
  const file = SHIPPED.find((each) => each.endsWith("endless-zoom.json"));
  const loop = readTimeline(readFileSync(file, "utf8"), file);
  const [first, last] = [0, loop.duration].map((time) => rgbOf(sceneAt(loop, time), 16));
  expect(psnr(first, last)).toBeGreaterThan(35);
});

test("a frame that already repeats is the loop's first picture", () => {
  const { source, first } = loopOf({ ...AT_I, zoom: 1e50, rotation: 10 });
  expect(psnr(rgbOf(source), rgbOf(first))).toBeGreaterThan(50);
});

test("a loop that begins far deeper has the frame's colours", () => {
  const { source, first } = loopOf({ ...AT_I, zoom: 1e3, stripes: 0.3 });
  const median = (scene) => cpu("measure", scene, SIZE, "smooth").sort((a, b) => a - b)[(48 * 28) / 2];
  expect(first.countOffset).toBeGreaterThan(10);
  expect(Math.abs(median(first) - first.countOffset - median(source))).toBeLessThan(1);
});

test("a colouring that cannot close is changed, and the change is named", () => {
  const rabbit = { c: [-0.123, 0.745], center: [-0.2766, 0.4797], zoom: 10, iterations: 200 };
  const { loop, first, warnings } = loopOf({ ...rabbit, interiorShading: 1, interiorColoring: "period" });
  expect(warnings).toEqual([expect.stringContaining('"interiorColoring" is set to "nearest"')]);
  expect(first.interiorShading).toBe(1);
  expectSeamless(loop);
});

test("the shutter stays open across the seam, and the motion runs on evenly", () => {
  const { loop, factor } = loopOf({ ...AT_I, shutter: 360, grain: 0.5 });
  const subframesAt = (time) => subframesOf(compositionAt(loop, time).shots, loop.fps, 4);
  const spread = (scenes, measure) => Math.max(...scenes.map(measure)) - Math.min(...scenes.map(measure));
  const share = 0.75 / loop.fps / loop.duration;
  for (const time of [0, 1, loop.duration]) {
    const scenes = subframesAt(time);
    expect(spread(scenes, ({ zoom }) => log10(zoom))).toBeCloseTo(share * Math.log10(factor), 6);
    expect(spread(scenes, ({ countOffset }) => countOffset)).toBeCloseTo(share * 2, 6);
  }
});

test.each([
  [{ mode: "mandelbrot", center: [-0.1, 0], zoom: 20, iterations: 100 }, "No self-similar point was found"],
  [{ mode: "mandelbrot", center: [3, 3], zoom: 20 }, "No self-similar point was found"],
  [{ formula: "z^2 + c + 0.3zprev" }, "has zprev"],
  [{ formula: "z^2 + c/(n + 1)" }, "A formula with n"],
  [{ ...AT_I, escape: "derivative" }, 'Set "escape" to "radius"'],
  [{ formula: "z^2 + 0.4re(z) + c", c: [-0.3, 0.8], center: [-0.4, 0.5], zoom: 3, iterations: 100 }, "not conformal"],
])("%j is refused with its cause", (scene, cause) => expect(() => loopOf(scene)).toThrow(cause));

test("the command loops at a pixel of a frame, and writes nothing where there is no point", async () => {
  const tracks = { zoom: keys([0, 1], [1, 1000]), paletteScale: keys([0, 1], [1, 2]) };
  const file = timeline("set.json", { fps: 25, scene: { mode: "mandelbrot" }, tracks });
  const options = ["--size", "400x400", "--pixel", "200,100", "--set", "palette=gold", "--duration", "3"];
  const { stderr } = await succeed("loop", file, "-o", "loop.json", ...options);
  expect(stderr).toMatch(/zoom of 5\.656854 and a turn of 45°.*Left out: keys and drivers/s);
  expect(JSON.parse(readFileSync(path("loop.json"), "utf8"))).toMatchObject({
    duration: 3,
    loop: true,
    fps: 25,
    size: [400, 400],
    scene: { center: [0, 1], palette: "gold" },
  });
  expect(await run("loop", file, "--at", "1", "-o", "none.json")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("No self-similar point was found"),
  });
  expect(existsSync(path("none.json"))).toBe(false);
});

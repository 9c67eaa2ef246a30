import fc from "fast-check";
import { expect, test } from "vitest";
import { CpuEngine, drawableOnCpu } from "../../src/cpu/engine.ts";
import { toVector } from "../../src/math/exact.ts";
import { atmosphereUniforms } from "../../src/passes/landscape/atmosphere.ts";
import { viewLatticeOf } from "../../src/passes/landscape/ground-map.ts";
import { grabbedOffset, orbited, slid } from "../../src/player/sphere-gestures.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { pixelPoint } from "../../src/scene/placement.ts";
import { flatOffsetAt } from "../../src/values/projection.ts";
import { rayOf } from "../support/landscape.js";

const SIZE = { width: 640, height: 360 };
const views = fc
  .record({ tilt: fc.integer({ min: 1, max: 90 }), terrain: fc.constantFrom(-4, -1, 0, 0.5, 4) })
  .map((values) => ({ ...DEFAULT_SCENE, ...values }));
const offsets = fc.tuple(
  fc.integer({ min: -320, max: 320 }),
  fc.integer({ min: -180, max: 179 }).map((y) => y + 0.5),
);

test("a pixel picks the point where its ray meets the level of the set, and nothing in the sky", () => {
  fc.assert(
    fc.property(views, offsets, (view, [x, y]) => {
      const { eye, direction } = rayOf(view, [x / 180, -y / 180]);
      const flat = flatOffsetAt(view, SIZE, [x, y]);
      if (direction[2] >= 0) return void expect(pixelPoint(view, SIZE, [x, y])).toBeUndefined();
      const length = -eye[2] / direction[2];
      expect(flat[0]).toBeCloseTo(180 * (eye[0] + length * direction[0]), 3);
      expect(flat[1]).toBeCloseTo(-180 * (eye[1] + length * direction[1]), 3);
    }),
  );
});

test("a drag keeps the near ground under the pointer", () => {
  const view = { ...DEFAULT_SCENE, tilt: 70, terrain: 1, rotation: 40 };
  const moved = { ...view, ...slid(view, SIZE, [100, -20], [-50, 140]) };
  const before = toVector(pixelPoint(view, SIZE, [100, -20]));
  const after = toVector(pixelPoint(moved, SIZE, [-50, 140]));
  expect(Math.hypot(before[0] - after[0], before[1] - after[1])).toBeLessThan(0.002);
});

test("a gesture anywhere, even in the sky, takes hold of ground within a few pictures of the centre", () => {
  fc.assert(
    fc.property(views, offsets, (view, offset) => {
      expect(Math.hypot(...grabbedOffset(view, SIZE, offset))).toBeLessThan(4 * SIZE.width);
    }),
  );
});

test("a drag with Shift turns the near ground with the pointer, and tilts no further than the horizon", () => {
  const view = { ...DEFAULT_SCENE, tilt: 60 };
  const turned = { ...view, ...orbited(view, SIZE, [0, 100], [20, 100]) };
  // The ground that was below the middle has moved right, so the pixel there now shows ground from further left.
  expect(toVector(pixelPoint(turned, SIZE, [0, 100]))[0]).toBeLessThan(0);
  expect(orbited(view, SIZE, [0, 180], [0, -180]).tilt).toBe(90);
});

test("the view map keeps its size through a flight, and is finite at any tilt", () => {
  const { columns, rows } = viewLatticeOf({ ...DEFAULT_SCENE, terrain: 1 }, SIZE, undefined, 4, 4096);
  fc.assert(
    fc.property(views, fc.constantFrom(1, 1e-300, 1e6), (view, factor) => {
      const lattice = viewLatticeOf({ ...view, tilt: view.tilt * factor }, SIZE, undefined, 4, 4096);
      expect(lattice).toMatchObject({ columns, rows });
      expect(lattice.step.every((step) => step > 0 && step < 0.1)).toBe(true);
    }),
  );
});

test.each([[["black"]], [["white"]], [["blue"]], ["gray"]])(
  "the palette %j gives a finite sky and light",
  (palette) => {
    const values = Object.values(atmosphereUniforms({ ...DEFAULT_SCENE, palette, terrain: 1, tilt: 70 })).flat();
    expect(values.filter((value) => !Number.isFinite(value))).toEqual([]);
  },
);

test("the sky has the palette's hue", () => {
  const skyOf = (palette) => atmosphereUniforms({ ...DEFAULT_SCENE, palette, tilt: 70 }).hazeColor;
  expect(skyOf("crimson")[0]).toBeGreaterThan(2 * skyOf("crimson")[2]);
  expect(skyOf("glacier")[2]).toBeGreaterThan(2 * skyOf("glacier")[0]);
});

test("the CPU engine refuses a landscape by name, and plays it flat", async () => {
  const shots = { scene: { ...DEFAULT_SCENE, terrain: 1, tilt: 60 }, size: SIZE, samples: 1 };
  await expect(new CpuEngine(() => ({}), 1).render({ shots, size: SIZE })).rejects.toThrow(
    /landscape.*terrain=0 and tilt=0/,
  );
  expect(drawableOnCpu(shots).scene).toMatchObject({ terrain: 0, tilt: 0 });
  expect(drawableOnCpu({ scene: { ...shots.scene, projection: "sphere" } }).scene.tilt).toBe(60);
});

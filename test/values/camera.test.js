import fc from "fast-check";
import { expect, test } from "vitest";
import { log10, subtract } from "../../src/math/exact.ts";
import { pointAt, zoomAbout } from "../../src/values/camera.ts";

const SIZE = { width: 400, height: 200 };
const HOME = { center: [1, 2], zoom: 2, rotation: 0, flip: false };

test.each([
  ["right is real", {}, [100, 0], [2, 2]],
  ["up is imaginary", {}, [0, -100], [1, 3]],
  ["flip points the imaginary axis down", { flip: true }, [0, -100], [1, 1]],
  ["a rotation of 90° multiplies by i", { rotation: 90 }, [100, 0], [1, 3]],
])("%s", (_, change, offset, expected) => {
  const point = pointAt({ ...HOME, ...change }, SIZE, offset);
  for (const axis of [0, 1]) expect(Number(point[axis])).toBeCloseTo(expected[axis], 12);
});

test("zooming keeps the point under the pointer, at any depth", () => {
  const pixel = fc.integer({ min: -200, max: 200 });
  fc.assert(
    fc.property(
      fc.nat(3000),
      pixel,
      pixel,
      fc.nat(360),
      fc.integer({ min: 2, max: 40 }),
      (depth, x, y, rotation, tenths) => {
        const camera = { ...HOME, zoom: `1e${depth}`, rotation };
        const moved = { ...camera, ...zoomAbout(camera, SIZE, [x, y], tenths / 10) };
        const before = pointAt(camera, SIZE, [x, y]);
        const after = pointAt(moved, SIZE, [x, y]);
        expect(log10(moved.zoom)).toBeCloseTo(depth + Math.log10(tenths / 10), 9);
        for (const axis of [0, 1]) expect(log10(subtract(before[axis], after[axis]))).toBeLessThan(-depth - 8);
      },
    ),
  );
});

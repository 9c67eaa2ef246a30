import fc from "fast-check";
import { expect, test } from "vitest";
import { findAttractingDisc } from "../../src/orbit/attracting-disc.ts";

const between = (min, max) => fc.integer({ min: min * 1e4, max: max * 1e4 }).map((n) => n / 1e4);

test("no orbit that begins in an attracting disc escapes", () => {
  fc.assert(
    fc.property(between(-1.4, 0.4), between(-0.8, 0.8), between(0, 7), (re, im, angle) => {
      const disc = findAttractingDisc([re, im]);
      fc.pre(disc !== undefined);
      let x = disc.center[0] + disc.radius * Math.cos(angle);
      let y = disc.center[1] + disc.radius * Math.sin(angle);
      for (let n = 0; n < 5000; n++) [x, y] = [x * x - y * y + re, 2 * x * y + im];
      expect(Math.hypot(x, y)).toBeLessThan(2);
    }),
  );
});

test("the rabbit has an attracting disc, and a set just past the cusp has none", () => {
  expect(findAttractingDisc([-0.12, 0.75]).radius).toBeGreaterThan(0.1);
  expect(findAttractingDisc([0.2500001, 0])).toBeUndefined();
});

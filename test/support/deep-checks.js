// Checks that the tests of deep zooms share.
import { expect } from "vitest";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { deepFamily } from "../../src/scene/precision.ts";
import { pointAt } from "../../src/values/camera.ts";
import { NUDGES, stableCounts } from "./big-orbit.js";
import { openLab } from "./engines.js";

/** The size at which counts are checked, and the size at which pictures are. */
export const SIZE = { width: 41, height: 25 };
export const PICTURE = { width: 81, height: 45 };

const cpu = openLab("cpu");

/** The oracle's samples for each scene, which all three engines are checked against. */
const oracleSamples = new Map();

/** The scene must show at least `minDistinctCounts` counts, so that a flat picture cannot pass. */
export async function expectExactCounts(measured, scene, { minDistinctCounts = 4, stride = 7 } = {}) {
  const key = JSON.stringify(scene);
  if (!oracleSamples.has(key)) oracleSamples.set(key, stableCounts(scene, SIZE, stride));
  const samples = oracleSamples.get(key);
  const counts = await measured;
  expect(samples.length).toBeGreaterThan(40);
  expect(new Set(samples.map(([, count]) => count)).size).toBeGreaterThanOrEqual(minDistinctCounts);
  expect(samples.filter(([pixel, count]) => counts[pixel] === count).length / samples.length).toBeGreaterThanOrEqual(
    0.98,
  );
}

/** Two zooms, just before and just after the one at which an engine switches to perturbation. */
export function zoomsAroundSwitch(scene, numbers) {
  let plain = 1;
  let deep = 1e20;
  while (deep / plain > 1.001) {
    const zoom = Math.sqrt(plain * deep);
    if (deepFamily({ ...DEFAULT_SCENE, ...scene, zoom }, SIZE, numbers)) deep = zoom;
    else plain = zoom;
  }
  return [plain, deep];
}

/** Returns a filter that drops the pixels whose colour changes within 1/32 of a pixel, as the reference cases do. */
export function stablePixelFilter(scene, expected) {
  const nudged = NUDGES.map((nudge) =>
    cpu("draw", { ...scene, center: pointAt({ ...DEFAULT_SCENE, ...scene }, PICTURE, nudge) }, PICTURE),
  );
  return (bytes) =>
    bytes.filter((_, index) => index % 4 < 3 && nudged.every((other) => Math.abs(other[index] - expected[index]) <= 2));
}

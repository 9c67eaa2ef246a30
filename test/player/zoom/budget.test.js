import { expect, test } from "vitest";
import { allocateDensities, loadOf } from "../../../src/player/zoom/budget.ts";

const USUAL = { samples: 1e6, cost: 1e-3, shownFor: 500, cachedSamples: 0, minUsefulDensity: 0, maxDensity: 2 };
const budget = (fields) => ({ ...USUAL, budgetUntilOver: fields.budgetUntilDue, ...fields });
const allocate = (budgets, minDensity, cacheSamples = Infinity) => allocateDensities(budgets, minDensity, cacheSamples);

test("levels that are alike get the same density, and use all of the time", () => {
  const densities = allocate(Array(4).fill(budget({ budgetUntilDue: 1000 })), 0.1);
  expect(densities).toEqual(Array(4).fill(expect.closeTo(0.5, 2)));
});

test("a cheap level is not made sharper with time that an expensive level after it needs to reach the minimum", () => {
  const densities = allocate([budget({ budgetUntilDue: 900 }), budget({ cost: 9e-3, budgetUntilDue: 900 })], 0.3);
  expect(densities).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.3, 2)]);
});

test("above the minimum density, the level that stays longest gets the highest density", () => {
  const [short, long] = allocate(
    [budget({ budgetUntilDue: 2000 }), budget({ shownFor: 8000, budgetUntilDue: 2000 })],
    0.1,
  );
  expect(long).toBeGreaterThan(2 * short);
});

test("a level that must wait for room in the cache has only the time from then on", () => {
  const levels = [budget({ budgetUntilDue: 10_000, budgetUntilOver: 10_000 }), budget({ budgetUntilDue: 10_250 })];
  expect(allocate(levels, 0.1)).toEqual([2, 2]);
  // Two images of a density of 0.7 fit at once. A denser second image would have to be computed in 250 ms.
  expect(allocate(levels, 0.1, 0.98e6)).toEqual([expect.closeTo(0.7, 2), expect.closeTo(0.7, 2)]);
});

test("the load is set by the level that is hardest to finish in time", () => {
  const levels = [2000, 4000, 60_000].map((dueIn) => budget({ dueIn }));
  expect(loadOf(levels, [0.5, 1, 1])).toBeCloseTo((250 + 1000) / 4000);
});

test("a level that has an image is left alone, if a better image would be late", () => {
  expect(
    allocate([budget({ budgetUntilDue: 10, minUsefulDensity: 0.5 }), budget({ budgetUntilDue: 1000 })], 0.1),
  ).toEqual([0, expect.closeTo(1, 2)]);
});

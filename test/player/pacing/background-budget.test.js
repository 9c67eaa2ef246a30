import { expect, test } from "vitest";
import { BackgroundBudget } from "../../../src/player/pacing/background-budget.ts";

/** Once settled, the share of the time that frames leave, and the share that background work takes. */
function shares(load, maxShare, maxPerTick = Infinity) {
  const budget = new BackgroundBudget();
  let reserve;
  let spent = 0;
  for (let tick = 0; tick < 900; tick++) {
    budget.advance(1000 / 60, load);
    reserve = budget.reserve(maxShare);
    const slice = Math.min(budget.sliceWithin(1000 / 30), maxPerTick);
    budget.spend(slice);
    if (tick >= 300) spent += slice;
  }
  return { reserve, taken: spent / 10_000 };
}

test.each([0.01, 0.2, 3])("background work with a load of %d takes the time that frames leave for it", (load) => {
  const { reserve, taken } = shares(load, 0.45);
  expect(taken).toBeCloseTo(reserve, 1);
  expect(taken).toBeGreaterThan(Math.min(load, 0.44));
  expect(reserve).toBeLessThanOrEqual(0.45);
});

test("frames leave little for work that is given much time but mostly waits", () => {
  expect(shares(3, 0.45, 1).reserve).toBeLessThan(0.1);
});

test("without background work, frames have all the time", () => {
  expect(shares(0, 0.45).reserve).toBe(0);
});

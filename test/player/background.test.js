import { expect, test } from "vitest";
import { BackgroundBudget } from "../../src/player/pacing/background-budget.ts";
import { StepCost } from "../../src/player/pacing/step-cost.ts";

const SLICE = 10;

/** The milliseconds that each draw takes, when each is sized for a slice. */
function drawTimes(cost, costsPerStep) {
  return costsPerStep.map((perStep) => {
    const steps = SLICE / cost.milliseconds;
    const taken = 0.2 + steps * perStep;
    cost.noteDraw(steps, taken, SLICE);
    return taken;
  });
}

test.each([1e-3, 30])("draws that are %d times as dear as guessed soon fill their slices", (factor) => {
  const times = drawTimes(new StepCost(1e-8), Array(12).fill(factor * 1e-8));
  expect(times.at(-1)).toBeCloseTo(SLICE, 0);
});

test("a draw that had to wait for a compiler shrinks only the next few", () => {
  const times = drawTimes(new StepCost(1e-8), [1e-8, 1e-5, ...Array(12).fill(1e-8)]);
  expect(times.at(-1)).toBeGreaterThan(0.9 * SLICE);
});

test("dear rows that follow a few cheap ones do not take many slices' time", () => {
  const image = [1e-8, 1e-8, 1e-10, 1e-10, 1e-10];
  const times = drawTimes(new StepCost(1e-8), [...image, ...image, ...image]);
  expect(Math.max(...times)).toBeLessThan(3.5 * SLICE);
});

/** Once settled, the share of the time that frames leave, and the share that background work takes. */
function shares(load, most, mostPerTick = Infinity) {
  const allowance = new BackgroundBudget();
  let reserve;
  let spent = 0;
  for (let tick = 0; tick < 900; tick++) {
    allowance.advance(1000 / 60, load);
    reserve = allowance.reserve(most);
    const slice = Math.min(allowance.sliceWithin(1000 / 30), mostPerTick);
    allowance.spend(slice);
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

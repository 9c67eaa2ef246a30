import { expect, test } from "vitest";
import { StepCost } from "../../../src/player/pacing/step-cost.ts";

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

test.each([1e-3, 30])("draws that are %d times as expensive as guessed soon fill their slices", (factor) => {
  const times = drawTimes(new StepCost(1e-8), Array(12).fill(factor * 1e-8));
  expect(times.at(-1)).toBeCloseTo(SLICE, 0);
});

test("a draw that had to wait for a compiler shrinks only the next few", () => {
  const times = drawTimes(new StepCost(1e-8), [1e-8, 1e-5, ...Array(12).fill(1e-8)]);
  expect(times.at(-1)).toBeGreaterThan(0.9 * SLICE);
});

test("expensive rows that follow a few cheap rows do not take many slices' time", () => {
  const image = [1e-8, 1e-8, 1e-10, 1e-10, 1e-10];
  const times = drawTimes(new StepCost(1e-8), [...image, ...image, ...image]);
  expect(Math.max(...times)).toBeLessThan(3.5 * SLICE);
});

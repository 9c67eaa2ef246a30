import { expect, test } from "vitest";
import { Governor } from "../../src/player/governor.ts";

const SCREEN = { width: 1000, height: 1000 };

/** A minute on a machine that needs `fullCost` ms for one sample of every pixel. Gives the last half's frames. */
function simulate(fullCost, refresh = 1000 / 60) {
  const governor = new Governor(20);
  const frames = [];
  for (let now = 0; now < 60_000; ) {
    const { size, samples } = governor.qualityFor(SCREEN);
    const interval = Math.max(refresh, (fullCost * size.width * size.height * samples) / 1e6);
    governor.noteTick(refresh);
    governor.noteFrame(interval);
    now += interval;
    if (now > 30_000) frames.push({ width: size.width, samples, interval });
  }
  return frames;
}

test.each([25, 80, 600])("a machine that needs %d ms a frame settles on a resolution that holds the rate", (cost) => {
  const frames = simulate(cost);
  expect(frames.length / 30).toBeGreaterThan(49);
  expect(Math.min(...frames.map(({ width }) => width))).toBeGreaterThan(0.85 * 1000 * Math.sqrt(16.7 / cost));
  expect(
    frames.filter(({ width }, index) => index > 0 && width !== frames[index - 1].width).length,
  ).toBeLessThanOrEqual(8);
});

test("a fast machine gets every pixel and four samples, even where the browser draws only 30 frames a second", () => {
  for (const refresh of [1000 / 144, 1000 / 30])
    expect(simulate(1, refresh).at(-1)).toMatchObject({ width: 1000, samples: 4 });
});

import { describe, expect, test } from "vitest";
import { fractalKey } from "../../src/passes/iterate/field.ts";
import { imageOf } from "../../src/passes/zoom/region.ts";
import { pixelsOf } from "../../src/passes/zoom/zoom-image.ts";
import { applyOverrides } from "../../src/player/overrides.ts";
import { loadOf, shareTime as shareWithin } from "../../src/player/zoom/budget.ts";
import { LiveZoomPlan } from "../../src/player/zoom/live-plan.ts";
import { ZoomImageSchedule } from "../../src/player/zoom/schedule.ts";
import { coverage, overlay } from "../../src/scene/overlay.ts";
import { compositionAt } from "../../src/timeline/evaluate/composition.ts";
import { leavesOf } from "../../src/timeline/model/picture-tree.ts";
import { keys, timelineOf } from "../support/timelines.js";

const SIZE = { width: 320, height: 180 };
const DIVE = {
  scene: { mode: "mandelbrot", center: [0, 1], iterations: 500 },
  tracks: { zoom: keys([0, 2 ** 30, "linear"], [10, 2 ** 50]), rotation: keys([0, 0, "linear"], [10, 30]) },
};

function planOf(timeline, start = 0) {
  const plan = new LiveZoomPlan(timeline, SIZE, start, false);
  while (plan.secondsAhead(start) < Infinity) plan.extend();
  return plan;
}

/** Whether some level's image holds all of a shot's frame. */
const isHeld = ({ levels }, { scene, time }) =>
  levels.some(({ from, until, region }) => {
    const image = imageOf(region, 1);
    const isOfScene = from <= time && time < until && image.fractal === fractalKey(scene);
    return isOfScene && coverage(overlay({ scene, size: SIZE }, image), image.size) > 0.9999;
  });

describe("the plan", () => {
  test.each([0, 6.1])("of a dive, begun at %d s, has an image for every time, and one for each doubling", (start) => {
    const timeline = timelineOf(DIVE);
    const plan = planOf(timeline, start);
    for (let time = 0; time < 10; time += 0.0437) expect(isHeld(plan, compositionAt(timeline, time)), time).toBe(true);
    expect(plan.levels.length).toBeGreaterThanOrEqual(20);
    expect(plan.levels.length).toBeLessThanOrEqual(24);
  });

  test("covers both shots of a transition, and a pan", () => {
    const pan = {
      scene: { ...DIVE.scene, zoom: 1e9 },
      tracks: { center: keys([0, [0, 1], "linear"], [6, [4e-8, 1]]) },
    };
    const timeline = timelineOf({
      shots: [
        { t: 0, ...DIVE },
        { t: 4, ...pan, transition: { type: "crossfade", duration: 2 } },
      ],
    });
    const plan = planOf(timeline);
    for (let time = 0; time < 10; time += 0.0913) {
      const composition = compositionAt(timeline, time);
      for (const side of leavesOf(composition.shots)) expect(isHeld(plan, side), time).toBe(true);
    }
  });

  test("is empty while the fractal itself moves", () => {
    const morph = { scene: { iterations: 20_000 }, tracks: { c: keys([0, [0, 0.6], "linear"], [10, [0.1, 0.6]]) } };
    expect(planOf(timelineOf(morph)).levels).toEqual([]);
  });

  test("outlives a held colour, but not a held depthContrast, which changes what the images hold", () => {
    const timeline = timelineOf(DIVE);
    const before = applyOverrides(timeline, {});
    expect(applyOverrides(timeline, { paletteOffset: 0.3, bloom: 1 }, before).planned).toBe(before.planned);
    const { drawn, planned } = applyOverrides(timeline, { depthContrast: 0 }, before);
    expect(isHeld(planOf(planned), compositionAt(drawn, 9))).toBe(true);
  });
});

describe("sharing the time", () => {
  const USUAL = { samples: 1e6, cost: 1e-3, shownFor: 500, cachedSamples: 0, leastUseful: 0, mostDensity: 2 };
  const demand = (fields) => ({ ...USUAL, supplyUntilOver: fields.supply, ...fields });
  const shareTime = (demands, floor, cacheSamples = Infinity) => shareWithin(demands, floor, cacheSamples);

  test("levels that are alike get the same, and use all that there is", () => {
    const densities = shareTime(Array(4).fill(demand({ supply: 1000 })), 0.1);
    expect(densities).toEqual(Array(4).fill(expect.closeTo(0.5, 2)));
  });

  test("a cheap level is not made sharper with time that an expensive level after it needs to reach the floor", () => {
    const densities = shareTime([demand({ supply: 900 }), demand({ cost: 9e-3, supply: 900 })], 0.3);
    expect(densities).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.3, 2)]);
  });

  test("above the floor, the level that stays longest gets most", () => {
    const [short, long] = shareTime([demand({ supply: 2000 }), demand({ shownFor: 8000, supply: 2000 })], 0.1);
    expect(long).toBeGreaterThan(2 * short);
  });

  test("a level that must wait for room in the cache has only the time from then on", () => {
    const levels = [demand({ supply: 10_000, supplyUntilOver: 10_000 }), demand({ supply: 10_250 })];
    expect(shareTime(levels, 0.1)).toEqual([2, 2]);
    // Two images of a density of 0.7 fit at once. A denser second would have to be drawn in 250 ms.
    expect(shareTime(levels, 0.1, 0.98e6)).toEqual([expect.closeTo(0.7, 2), expect.closeTo(0.7, 2)]);
  });

  test("the load is set by the level that is hardest to finish in time", () => {
    const levels = [2000, 4000, 60_000].map((dueIn) => demand({ dueIn }));
    expect(loadOf(levels, [0.5, 1, 1])).toBeCloseTo((250 + 1000) / 4000);
  });

  test("a level that has an image is left alone, if a better one would be late", () => {
    expect(shareTime([demand({ supply: 10, leastUseful: 0.5 }), demand({ supply: 1000 })], 0.1)).toEqual([
      0,
      expect.closeTo(1, 2),
    ]);
  });
});

test("with unlimited time, the images ahead stay within the cache's bound", () => {
  const timeline = timelineOf(DIVE);
  const bytesOf = (zoomImage) => 8 * pixelsOf(zoomImage);
  const limits = {
    cacheBytes: 2e7,
    mostSamples: 1e6,
    leastSamples: 1e4,
    resamplingCost: 1e-9,
    mostSamplesAlongPixel: 2,
  };
  const schedule = new ZoomImageSchedule(limits, bytesOf);
  const outlook = {
    plan: planOf(timeline),
    playhead: { timeline, time: 0 },
    size: SIZE,
    frameBudget: 15,
    headStart: 1e9,
  };
  let bytes = 0;
  for (let order = schedule.ahead(outlook); order; order = schedule.ahead(outlook)) {
    order.level.image = order;
    bytes += bytesOf(order.zoomImage);
  }
  expect(bytes).toBeGreaterThan(1.5e7);
  expect(bytes).toBeLessThanOrEqual(2e7);
});

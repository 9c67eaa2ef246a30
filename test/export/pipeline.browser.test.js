import { beforeAll, expect, test } from "vitest";
import { planClip } from "../../src/export/plan/clip.ts";
import { sharedScriptPage } from "../support/shared-browser.js";
import { keys, timelineOf } from "../support/timelines.js";

const FRAMES = 24;
const clip = planClip(
  timelineOf({ scene: { iterations: 50 }, tracks: { rotation: keys([0, 0, "linear"], [1, 90]) } }),
  { format: "y4m", size: { width: 62, height: 36 }, fps: FRAMES, from: 0, to: 1, samples: 1, quality: 75 },
  () => undefined,
);

let page;
beforeAll(async () => {
  page = await sharedScriptPage("test/support/encoding-page.js");
});

test("frames in flight arrive as they would one at a time, and a lost context lets no blank one through", async () => {
  const oneByOne = await page.evaluate((...args) => window.drawOneByOne(...args), clip);
  expect(new Set(oneByOne).size).toBe(FRAMES);
  expect(await page.evaluate((...args) => window.recordRaw(...args), clip)).toEqual({ frames: oneByOne });

  const lostAfter = 4;
  const { frames, failure } = await page.evaluate((...args) => window.recordRaw(...args), clip, lostAfter);
  expect(failure).toMatch(/graphics driver was reset/);
  expect(frames).toEqual(oneByOne.slice(0, lostAfter));
});

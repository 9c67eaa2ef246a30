import { handsOn } from "../support/hands.js";
import { openApp } from "../support/launch.js";
import { coarse } from "./pages.js";

/** Opens a studio. The result has the user's actions, and knows where a time is in the timeline panel. */
export async function openStudio(browser, url, duration = 10) {
  const page = await openApp(browser, url, coarse(1280, 720));
  await page.waitForSelector(".ruler");
  const hands = handsOn(page);
  const [left, y] = await hands.pointOf(".ruler", 0, 0.7);
  const [right] = await hands.pointOf(".ruler", 1);
  /** The time axis has a margin of 14 pixels at either end. */
  const xOf = (time) => left + 14 + ((right - left - 28) * time) / duration;
  return {
    ...hands,
    page,
    seek: (time) => page.mouse.click(xOf(time), y),
    keyPlace: async (name, time) => [xOf(time), (await hands.pointOf(`[aria-label^="Keys of ${name} "]`))[1]],
    scene: () => page.evaluate(() => window.escapement.scene),
    tracks: () => page.evaluate(() => window.escapement.timeline.tracks),
    isEdited: async () => (await hands.textOf(".state")) === "edited",
    async reload() {
      await page.reload();
      await page.waitForSelector(".ruler");
    },
  };
}

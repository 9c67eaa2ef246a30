import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { openScript } from "../support/browser.js";
import { bundle } from "../support/bundle.js";
import { launch } from "../support/launch.js";

const FONT = createRequire(import.meta.url).resolve("@fontsource-variable/jost/files/jost-latin-wght-italic.woff2");

test("a user's font stays in the page while a show has it, and is removed after the last show is gone", async () => {
  const browser = await launch("auto");
  onTestFinished(() => browser.close());
  const page = await openScript(browser, await bundle("test/support/lab-page.js"));
  const session = await page.createCDPSession();
  const fontsAfterCollecting = async () => {
    await session.send("HeapProfiler.collectGarbage");
    return page.evaluate(() => [...document.fonts].filter(({ family }) => family.includes("Own")).length);
  };

  await page.evaluate(
    async (font) => {
      const text = JSON.stringify({ version: 1, duration: 1, titles: [{ text: "A", font: "own.woff2" }] });
      const timeline = window.lab.readTimeline(text, "lab");
      window.shows = [];
      for (let show = 0; show < 3; show++)
        window.shows.push(await window.lab.loadTitleAssets(timeline, async () => new Uint8Array(font)));
    },
    Array.from(readFileSync(FONT)),
  );
  expect(await fontsAfterCollecting()).toBe(3);
  await page.evaluate(() => void window.shows.splice(1));
  await expect.poll(fontsAfterCollecting, { timeout: 10_000 }).toBe(1);
});

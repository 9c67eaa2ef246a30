import { afterAll, beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { largestDifference } from "../support/compare.js";
import { readPng } from "../support/files.js";
import { launch, NO_WEBGL, openApp } from "../support/launch.js";
import { keys } from "../support/timelines.js";

const { path, serve, succeed, timeline } = workspace();
const SHOW = timeline("show.json", {
  duration: 100,
  scene: { preset: "quintic", iterations: 40, light: 1 },
  tracks: { paletteOffset: keys([0, 0, "linear"], [100, 10]) },
});

let browser;
beforeAll(async () => {
  browser = await launch("cpu", NO_WEBGL);
});
afterAll(() => browser?.close());

test("without WebGL2 the page says so, plays on the CPU, and refines to the command's picture", async () => {
  const rendering = succeed("still", SHOW, "-o", "still.png", "--at", "3", "--size", "320x180", "--engine", "cpu");
  const page = await openApp(browser, await serve(SHOW), { width: 320, height: 180 });
  expect(await page.$eval(".error:not([hidden])", ({ textContent }) => textContent)).toContain("the CPU is drawing");
  await page.waitForFunction(() => window.escapement.engine === "cpu" && window.escapement.framesShown > 5);
  const shown = await page.evaluate(async () => {
    const player = window.escapement;
    player.pause();
    player.seek(3);
    await new Promise(requestAnimationFrame);
    do await new Promise(requestAnimationFrame);
    while (!player.refined);
    return Array.from(
      player.canvas
        .getContext("2d")
        .getImageData(0, 0, 320, 180)
        .data.filter((_, index) => index % 4 < 3),
    );
  });
  await rendering;
  expect(largestDifference(shown, readPng(path("still.png")).rgb)).toBe(0);
  expect(page.faults).toEqual([]);
});

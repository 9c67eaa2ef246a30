import { afterAll, beforeAll, expect, test } from "vitest";
import { log10 } from "../../src/math/exact.ts";
import { workspace } from "../support/command.js";
import { decibels, meanSquaredError } from "../support/compare.js";
import { readPng } from "../support/files.js";
import { launch, openApp } from "../support/launch.js";
import { keys } from "../support/timelines.js";

const { path, serve, succeed, timeline } = workspace();
const VIEWPORT = { width: 256, height: 144 };
const DIVE = timeline("dive.json", {
  duration: 60,
  scene: { mode: "mandelbrot", center: [0, 1], iterations: 2000 },
  tracks: { zoom: keys([0, "1e400", "linear"], [60, "1e418"]) },
});

let browser;
let url;
beforeAll(async () => {
  [browser, url] = await Promise.all([launch(), serve(DIVE)]);
});
afterAll(() => browser?.close());

/** Runs in the page: does something, and gives the next frame that is shown at a time that passes the test. */
const nextFrame = (page, when = "true", action = "") =>
  page.evaluate(`new Promise((resolve) => {
    const player = window.escapement;
    let isDone = false;
    player.on("frame", (scene) => {
      if (isDone || !(${when})) return;
      isDone = true;
      const copy = new OffscreenCanvas(256, 144).getContext("2d");
      copy.drawImage(player.canvas, 0, 0, 256, 144);
      const rgb = Array.from(copy.getImageData(0, 0, 256, 144).data.filter((_, index) => index % 4 < 3));
      resolve({ rgb, scene });
    });
    ${action};
  })`);

async function likeness({ rgb, scene }) {
  const file = timeline("frame.json", { scene });
  await succeed("still", file, "-o", "frame.png", "--size", "256x144", "--samples", "16");
  return decibels(meanSquaredError(rgb, readPng(path("frame.png")).rgb));
}

test("a deep dive plays, showing the picture of the moment", async () => {
  const page = await openApp(browser, url, VIEWPORT);
  const frame = await nextFrame(page, "player.time > 4");
  expect(page.faults).toEqual([]);
  await page.close();
  expect(await likeness(frame)).toBeGreaterThan(22);
});

test("a dive waits at its start while it is precalculated, and counts as playing meanwhile", async () => {
  const page = await browser.newPage();
  await page.setViewport(VIEWPORT);
  await page.evaluateOnNewDocument(() => {
    window.states = [];
    const note = () => {
      const { playing, time, precalculated } = window.escapement ?? {};
      if (precalculated !== undefined) window.states.push(`${playing} ${time}`);
      requestAnimationFrame(note);
    };
    note();
  });
  await page.goto(url);
  await page.waitForFunction(() => window.escapement?.time > 0);
  const seen = await page.evaluate(() => [[...new Set(window.states)], window.escapement.precalculated ?? "done"]);
  const afterPause = await page.evaluate(() => {
    window.escapement.precalculate();
    window.escapement.pause();
    return window.escapement.precalculated ?? "done";
  });
  await page.close();
  expect([...seen, afterPause]).toEqual([["true 0"], "done", "done"]);
});

test("the very next frame after a turn of the wheel shows the new view, and no digit is lost", async () => {
  const page = await openApp(browser, url, VIEWPORT);
  await page.evaluate(() => window.escapement.pause());
  await page.waitForFunction(() => window.escapement.refined, { timeout: 90_000 });
  const wheel = 'player.canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -200, clientX: 200, clientY: 40 }))';
  const frame = await nextFrame(page, "true", wheel);
  expect(log10(frame.scene.center[0])).toBeLessThan(-399);
  expect(frame.scene.center[1]).toMatch(/^1\.0{399}\d+$/);
  expect(page.faults).toEqual([]);
  await page.close();
  expect(await likeness(frame)).toBeGreaterThan(22);
});

test("M finds the minibrot at the pointer, and goes there", async () => {
  const page = await openApp(browser, url, { width: 640, height: 360 });
  await page.mouse.move(350, 150);
  await page.keyboard.press("m");
  await (await page.waitForSelector(".minibrot .primary", { visible: true })).click();
  const [held, text] = await page.evaluate(() => [
    window.escapement.held,
    document.querySelector(".minibrot textarea").value,
  ]);
  expect(log10(held.zoom)).toBeGreaterThan(790);
  expect(JSON.parse(`{${text}}`)).toEqual(held);
  expect(page.faults).toEqual([]);
  await page.close();
});

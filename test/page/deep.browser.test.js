import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { log10 } from "../../src/math/exact.ts";
import { workspace } from "../support/command.js";
import { decibels, meanSquaredError } from "../support/compare.js";
import { readPng } from "../support/files.js";
import { launch, openApp } from "../support/launch.js";
import { keys } from "../support/timelines.js";
import { withFakeClock } from "./fake-clock.js";
import { coarse, withScript } from "./pages.js";

const { path, serve, succeed, timeline } = workspace();
const VIEWPORT = { width: 256, height: 144 };
const DIVE = timeline("dive.json", {
  duration: 60,
  scene: { mode: "mandelbrot", center: [0, 1], iterations: 2000 },
  tracks: { zoom: keys([0, "1e400", "linear"], [60, "1e418"]) },
});

/** Runs in the page before the app: notes the player's state in each animation frame of the precalculation. */
function watchPrecalculation() {
  window.states = [];
  const note = () => {
    const { playing, time, precalculated } = window.escapement ?? {};
    if (precalculated !== undefined) window.states.push(`${playing} ${time}`);
    requestAnimationFrame(note);
  };
  note();
}

let browser;
let page;
beforeAll(async () => {
  const serving = serve(DIVE);
  browser = await launch();

  page = await openApp(withScript(browser, watchPrecalculation), await serving, VIEWPORT);
});
afterEach(() => expect(page.faults).toEqual([]));
afterAll(() => browser?.close());

/**
 * Runs the code `action` in the page, and returns the pixels and the scene of the next frame at which `when` is true.
 */
const nextFrame = (when, action) =>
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

/** The PSNR of a frame against the command's still of the same scene, in decibels. */
async function psnrOf({ rgb, scene }) {
  const file = timeline("frame.json", { scene });
  await succeed("still", file, "-o", "frame.png", "--size", "256x144", "--samples", "16");
  return decibels(meanSquaredError(rgb, readPng(path("frame.png")).rgb));
}

test("a dive waits at its start while it is precalculated, and counts as playing meanwhile", async () => {
  await page.waitForFunction(() => window.escapement.time > 0);
  const seen = await page.evaluate(() => [[...new Set(window.states)], window.escapement.precalculated ?? "done"]);
  const afterPause = await page.evaluate(() => {
    window.escapement.precalculate();
    window.escapement.pause();
    return window.escapement.precalculated ?? "done";
  });
  expect([...seen, afterPause]).toEqual([["true 0"], "done", "done"]);
});

test("a deep dive plays, showing the picture of the moment", async () => {
  const playOn = "player.play(); (async () => { while (!isDone) await runFrames(1, 100); })()";
  const frame = await withFakeClock(page, () => nextFrame("player.time > 4", playOn));
  await page.evaluate(() => [window.escapement.pause(), window.escapement.seek(0)]);
  expect(await psnrOf(frame)).toBeGreaterThan(22);
});

test("the very next frame after a turn of the wheel shows the new view, and no digit is lost", async () => {
  await page.evaluate(() => window.escapement.pause());
  await page.waitForFunction(() => window.escapement.refined, { timeout: 90_000 });
  const wheel = 'player.canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -200, clientX: 200, clientY: 40 }))';
  const frame = await nextFrame("true", wheel);
  expect(log10(frame.scene.center[0])).toBeLessThan(-399);
  expect(frame.scene.center[1]).toMatch(/^1\.0{399}\d+$/);

  expect(await psnrOf(frame)).toBeGreaterThan(22);
});

test("M finds the minibrot at the pointer, and goes there", async () => {
  await page.evaluate(() => window.escapement.release());
  await page.setViewport(coarse(640, 360));
  await page.mouse.move(350, 150);
  await page.keyboard.press("m");
  await (await page.waitForSelector(".minibrot .primary", { visible: true })).click();
  const [held, text] = await page.evaluate(() => [
    window.escapement.held,
    document.querySelector(".minibrot textarea").value,
  ]);
  expect(log10(held.zoom)).toBeGreaterThan(790);
  expect(JSON.parse(`{${text}}`)).toEqual(held);
});

test("Z plays an endless zoom at the pointer", async () => {
  await page.evaluate(() => window.escapement.hold({ center: [0, 0], zoom: 1, rotation: 0, iterations: 200 }));
  await page.mouse.move(320, 90);
  await page.keyboard.press("z");
  await (await page.waitForSelector(".endless-zoom .primary", { visible: true })).click();
  await page.waitForFunction(() => window.escapement.timeline.loop);
  expect(await page.evaluate(() => [window.escapement.scene.center, window.escapement.held])).toEqual([[0, 1], {}]);
});

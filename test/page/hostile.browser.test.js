import { afterAll, beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { psnr } from "../support/compare.js";
import { readPng } from "../support/files.js";
import { handsOn, soon } from "../support/hands.js";
import { makeGpuHostile, PHONE, UNOPTIMISED } from "../support/hostile-gpu.js";
import { launch, openApp } from "../support/launch.js";
import { keys } from "../support/timelines.js";
import { withScript } from "./pages.js";

const { path, serve, succeed, timeline } = workspace();
const VIEWPORT = { width: 160, height: 90 };
const PLAIN = timeline("plain.json", { duration: 600, scene: { mode: "mandelbrot", iterations: 100 } });
const SHOW = timeline("show.json", {
  duration: 3,
  loop: false,
  shots: [
    { t: 0, scene: { iterations: 50, bloom: 1 } },
    {
      t: 1,
      transition: "wipe",
      scene: { mode: "mandelbrot", center: [0, 1], iterations: 400, light: 1 },
      tracks: { zoom: keys([0, 1e40, "linear"], [2, 8e40]) },
    },
  ],
});

let browser;
beforeAll(async () => {
  browser = await launch("auto", [], { env: UNOPTIMISED });
});
afterAll(() => browser?.close());

const openOn = (hostile, url) => openApp(withScript(browser, makeGpuHostile, hostile), url, VIEWPORT);

/** The RGB bytes of the picture, once it is paused and refined. */
const refinedPicture = (page) =>
  page.evaluate(
    ({ width, height }) =>
      new Promise((resolve) => {
        const player = window.escapement;
        player.on("frame", () => {
          if (!player.refined) return;
          const copy = new OffscreenCanvas(width, height).getContext("2d");
          copy.drawImage(player.canvas, 0, 0, width, height);
          resolve(Array.from(copy.getImageData(0, 0, width, height).data.filter((_, index) => index % 4 < 3)));
        });
        player.pause();
        player.seek(player.time + 0.01);
      }),
    VIEWPORT,
  );

test("a wrong fast path is found at the first visit, reported, and avoided at that visit and the next", async () => {
  const broken = { name: "Broken GPU", miscompiles: ["count, running, BATCH_STEPS);", "count, running, 3.0);"] };
  const [url] = await Promise.all([
    serve(PLAIN),
    succeed("still", PLAIN, "-o", "plain.png", "--size", "160x90", "--engine", "cpu"),
  ]);
  for (const notice of [/does without batches of steps.*Press T/, /^$/]) {
    const page = await openOn(broken, url);
    expect(await handsOn(page).textOf(".error")).toMatch(notice);
    expect(psnr(await refinedPicture(page), readPng(path("plain.png")).rgb)).toBeGreaterThan(32);
    await page.close();
  }
});

test("T runs the whole self-test, and shows a report to copy", async () => {
  const page = await openApp(browser, await serve(PLAIN), VIEWPORT);
  await page.keyboard.press("t");
  await soon(() => handsOn(page).textOf(".self-test [role=status]")).toMatch(/^All \d+ scenes are right/);
  expect(await page.$eval(".self-test textarea", ({ value }) => value)).toMatch(/^WebGL2 .*^right +wipe$/ms);
  await page.close();
});

/** Runs in the page before the app, and lists the defines of each program that is first drawn with during playback. */
function watchFirstDraws() {
  window.lateFirstDraws = [];
  const drawn = new WeakSet();
  const { drawArrays } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.drawArrays = function (...args) {
    const program = this.getParameter(this.CURRENT_PROGRAM);
    if (!drawn.has(program) && window.escapement?.time > 0 && window.escapement.playing)
      window.lateFirstDraws.push(
        this.getShaderSource(this.getAttachedShaders(program)[1])
          .match(/^#define.*/gm)
          .join(),
      );
    drawn.add(program);
    drawArrays.apply(this, args);
  };
}

test("every program is drawn with before the show starts, since Direct3D compiles again at the first draw", async () => {
  const page = await openApp(withScript(browser, watchFirstDraws), await serve(SHOW), VIEWPORT);
  await page.waitForFunction(() => !window.escapement.playing);
  expect(await page.evaluate(() => window.lateFirstDraws)).toEqual([]);
  await page.close();
});

test("a phone plays a wipe and a deep dive, and says so when its context is lost for good", async () => {
  const page = await openOn({ ...PHONE, saturates: false }, await serve(SHOW));
  const { textOf } = handsOn(page);
  await page.waitForFunction(() => !window.escapement.playing && window.escapement.refined, { timeout: 120_000 });
  expect([await textOf(".error"), page.faults]).toEqual(["", []]);

  await page.evaluate(() =>
    window.escapement.canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext(),
  );
  await soon(() => textOf(".error")).toMatch(/graphics driver was reset.*reload the page/);
  await page.close();
});

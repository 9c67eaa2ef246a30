import { writeFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { largestDifference } from "../support/compare.js";
import { readPng } from "../support/files.js";
import { launch, openApp } from "../support/launch.js";
import { keys, SHIPPED } from "../support/timelines.js";

const { path, serve, succeed, timeline } = workspace();
const FIELDS = {
  title: "Turn",
  duration: 100,
  scene: { zoom: 2, iterations: 100 },
  tracks: { paletteOffset: keys([0, 0, "linear"], [100, 10]) },
};
const SHOW = timeline("show.json", FIELDS);

let browser;
let url;
let page;
beforeAll(async () => {
  [browser, url] = await Promise.all([launch(), serve(SHOW)]);
});
afterAll(() => browser?.close());
beforeEach(async () => {
  page = await openApp(browser, url);
});
afterEach(async () => {
  const { faults } = page;
  await page.close();
  expect(faults).toEqual([]);
});

const read = (name) => page.evaluate((property) => window.escapement[property], name);
const call = (name, ...args) => page.evaluate((method, rest) => window.escapement[method](...rest), name, args);
const soon = (getter) => expect.poll(getter, { timeout: 30_000 });
const textOf = (selector) => page.$eval(selector, (node) => (node.checkVisibility() ? node.textContent : ""));

/** The canvas at full quality, with nothing over it. */
async function refinedPicture() {
  await page.addStyleTag({ content: "body > :not(canvas) { visibility: hidden }" });
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await soon(() => read("refined")).toBe(true);
  return readPng(await page.screenshot());
}

async function expectStillAt(time, size) {
  const shown = await refinedPicture();
  await succeed(
    "still",
    SHOW,
    "-o",
    "still.png",
    "--at",
    String(time),
    "--size",
    size,
    "--samples",
    "16",
    "--no-adaptive",
  );
  expect(largestDifference(shown.rgb, readPng(path("still.png")).rgb)).toBeLessThanOrEqual(1);
}

test("it plays at once, by the real clock", async () => {
  const [played, passed, frames] = await page.evaluate(async () => {
    const { escapement } = window;
    const time = escapement.time;
    const now = performance.now();
    const shown = escapement.framesShown;
    while (escapement.framesShown < shown + 10) await new Promise(requestAnimationFrame);
    return [escapement.time - time, (performance.now() - now) / 1000, escapement.framesShown - shown];
  });
  expect(frames).toBeGreaterThanOrEqual(10);
  expect(played).toBeCloseTo(passed, 1);
});

test("a paused picture refines to the still of that time, and then draws no more", async () => {
  await call("pause");
  await call("seek", 12.5);
  expect((await read("scene")).paletteOffset).toBe(1.25);
  await expectStillAt(12.5, "640x360");
  const shown = await read("framesShown");
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 300)));
  expect(await read("framesShown")).toBe(shown);
});

test("it follows a resize and a change of pixel density", async () => {
  await call("pause");
  await call("seek", 0);
  await page.setViewport({ width: 200, height: 300, deviceScaleFactor: 2 });
  await expectStillAt(0, "400x600");
});

test("the picture comes back after the WebGL context is lost", async () => {
  await page.evaluate(async () => {
    const { canvas } = window.escapement;
    const control = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
    const event = (type) => new Promise((resolve) => canvas.addEventListener(type, () => setTimeout(resolve, 50)));
    await Promise.all([event("webglcontextlost"), control.loseContext()]);
    await Promise.all([event("webglcontextrestored"), control.restoreContext()]);
    window.escapement.pause();
    window.escapement.seek(3);
  });
  await expectStillAt(3, "640x360");
  expect(await textOf(".error")).toBe("");
});

test("it keeps time behind another tab, and draws again when shown", async () => {
  const other = await browser.newPage();
  await other.bringToFront();
  const time = await read("time");
  const shown = await read("framesShown");
  await soon(() => read("time")).toBeGreaterThan(time + 0.5);
  await other.close();
  await page.bringToFront();
  await soon(() => read("framesShown")).toBeGreaterThan(shown + 3);
});

test("keys and the scrubber play, pause, seek and loop", async () => {
  await page.keyboard.press("Space");
  expect(await read("playing")).toBe(false);
  for (const key of ["Home", "ArrowRight", "ArrowRight", ",", "l"]) await page.keyboard.press(key);
  expect([await read("time"), await read("looping")]).toEqual([expect.closeTo(2 - 1 / 60, 9), true]);
  await page.mouse.move(300, 200);
  await page.click(".transport input");
  expect(await read("time")).toBeCloseTo(50, 0);
  await call("seek", 99.9);
  await page.keyboard.press("Space");
  await soon(() => read("time")).toBeLessThan(50);
  expect(await read("playing")).toBe(true);
});

test("a drag pans, the wheel zooms at the pointer, and 0 gives both back", async () => {
  await page.mouse.move(320, 180);
  await page.mouse.down();
  await page.mouse.move(410, 135, { steps: 3 });
  await page.mouse.up();
  expect((await read("scene")).center.map(Number)).toEqual([expect.closeTo(-0.5, 9), expect.closeTo(-0.25, 9)]);
  // The pointer is over 0, which must stay under it.
  await page.mouse.wheel({ deltaY: -300 });
  await soon(async () => (await read("scene")).zoom).toBeGreaterThan(2.5);
  const { center, zoom } = await read("scene");
  expect(center.map((part) => part * zoom)).toEqual([expect.closeTo(-1, 6), expect.closeTo(-0.5, 6)]);
  await page.keyboard.press("0");
  expect(await read("scene")).toMatchObject({ center: [0, 0], zoom: 2 });
});

test("a pinch zooms", async () => {
  const left = await page.touchscreen.touchStart(280, 180);
  const right = await page.touchscreen.touchStart(360, 180);
  await left.move(240, 180);
  await right.move(400, 180);
  await soon(async () => (await read("scene")).zoom).toBeCloseTo(4, 6);
  await left.end();
  await right.end();
});

test("Space with the mouse steers c without pausing; it springs back unless a click locks it", async () => {
  for (const locks of [false, true]) {
    await page.mouse.move(300, 200);
    await page.keyboard.down("Space");
    await page.mouse.move(336, 182, { steps: 2 });
    const steered = (await read("scene")).c;
    expect(steered.map(Number)).toEqual([expect.closeTo(-0.75, 9), expect.closeTo(0.181, 9)]);
    if (locks) await page.mouse.click(336, 182);
    await page.mouse.move(400, 100);
    await page.keyboard.up("Space");
    expect([(await read("scene")).c, await read("playing")]).toEqual([locks ? steered : [-0.8, 0.156], true]);
  }
});

test("F and a double click toggle fullscreen, where the cursor hides and the screen is kept awake", async () => {
  await page.evaluate(() => {
    const request = navigator.wakeLock.request.bind(navigator.wakeLock);
    navigator.wakeLock.request = (type) => {
      window.wakeLockType = type;
      return request(type);
    };
  });
  const isFull = () => page.evaluate(() => document.fullscreenElement !== null);
  await page.mouse.move(100, 100);
  await page.keyboard.press("f");
  await soon(isFull).toBe(true);
  await soon(() => page.$eval("canvas", (canvas) => getComputedStyle(canvas).cursor)).toBe("none");
  await soon(() => page.evaluate(() => window.wakeLockType)).toBe("screen");
  await page.mouse.click(100, 100, { count: 2 });
  await soon(isFull).toBe(false);
});

test("the panel holds what is typed into it, refuses nonsense, and holds nothing by itself", async () => {
  const enter = async (text) => {
    await page.click('.panel input[aria-label="zoom"]', { count: 3 });
    await page.keyboard.type(`${text}\n`);
  };
  await page.keyboard.press("p");
  await enter("7.5");
  await enter("-1");
  expect(await textOf(".hint")).toContain('"zoom" must be a positive number');
  await soon(() => page.$eval('.panel input[aria-label="zoom"]', ({ value }) => value)).toBe("7.5");
  expect(await read("held")).toEqual({ zoom: 7.5 });
});

test("the panel sets a preset, and keeps a mistyped formula to be mended", async () => {
  await page.keyboard.press("p");
  await page.select('.panel select[aria-label="preset"]', "tricorn");
  await page.click('.panel input[aria-label="formula"]', { count: 3 });
  await page.keyboard.type("z^3 + cso(c)\n");
  await soon(() => page.$eval(".panel .refused input", ({ value }) => value)).toBe("z^3 + cso(c)");
  expect(await textOf(".hint")).toContain('Column 7: "cso"');
  expect(await read("scene")).toMatchObject({ formula: "conj(z)^2 + c", mode: "mandelbrot" });
});

test("? shows the keys, and the gallery plays a shipped timeline", async () => {
  await page.keyboard.press("?");
  expect(await textOf("dialog.help")).toContain("steer c");
  await page.keyboard.press("?");
  await page.keyboard.press("g");
  expect(await page.$$(".cards button")).toHaveLength(SHIPPED.length);
  await page.waitForFunction(
    () => document.querySelector(".cards canvas").getContext("2d").getImageData(9, 9, 1, 1).data[3] === 255,
  );
  await page.click(".cards button:nth-child(2)");
  await soon(() => page.title()).toBe("Dragon morph – Escapement");
  expect(await read("scene")).toMatchObject({
    c: [expect.closeTo(-0.8, 1), expect.closeTo(0.156, 1)],
    paletteScale: 0.6,
  });
});

test("a dropped file plays, with its title as text; a broken one shows why over the last picture", async () => {
  const drop = (text) =>
    page.evaluate((content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], "mine.json"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, text);
  await page.mouse.move(300, 350);
  await drop('{ "version": 1, "duration": 50, "title": "<b>x</b>", "scene": { "zoom": 5 } }');
  await soon(() => textOf(".title")).toBe("<b>x</b>");
  await drop('{ "version": 1, "duration": 5, "scene": { "zom": 5 } }');
  await soon(() => textOf(".error")).toContain('mine.json:1:43: "zom" is not a parameter');
  expect([(await read("scene")).zoom, await read("playing")]).toEqual([5, true]);
});

test("saving the file updates the page and keeps the playhead", async () => {
  await call("pause");
  await call("seek", 7);
  writeFileSync(path(SHOW), "{ oops");
  await soon(() => textOf(".error")).toContain("show.json:1:3: Broken JSON");
  timeline(SHOW, { ...FIELDS, scene: { zoom: 3 } });
  await soon(async () => (await read("scene")).zoom).toBe(3);
  expect([await textOf(".error"), await read("time")]).toEqual(["", 7]);
  timeline(SHOW, FIELDS);
});

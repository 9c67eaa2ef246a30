import { readFileSync, writeFileSync } from "node:fs";
import { encode } from "fast-png";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { largestDifference, psnr } from "../support/compare.js";
import { readPng } from "../support/files.js";
import { handsOn, soon } from "../support/hands.js";
import { launch, openApp } from "../support/launch.js";
import { keys, SHIPPED } from "../support/timelines.js";
import { withFakeClock } from "./fake-clock.js";
import { coarse, dropPicture, turnWheel } from "./pages.js";

const { path, serve, succeed, timeline } = workspace();
const FIELDS = {
  title: "Turn",
  duration: 100,
  scene: { zoom: 2, iterations: 100 },
  tracks: { paletteOffset: keys([0, 0, "linear"], [100, 10]) },
};
const SHOW = timeline("show.json", FIELDS);

const VIEWPORT = coarse(640, 360);

let browser;
let url;
let page;
/** The command's pictures, which the player's must match. */
let stills;

async function renderStill(time, size) {
  const options = ["--at", String(time), "--size", size, "--samples", "16", "--no-adaptive"];
  await succeed("still", SHOW, "-o", `${size}.png`, ...options);
  return readPng(path(`${size}.png`));
}

beforeAll(async () => {
  stills = { landscape: renderStill(12.5, "640x360"), portrait: renderStill(0, "400x600") };
  [browser, url] = await Promise.all([launch(), serve(SHOW)]);
});
afterAll(() => browser?.close());
// The tests share a page, and each finds it playing from the start. A test that changes more than is reset here closes it.
beforeEach(async () => {
  if (!page || page.isClosed()) {
    page = await openApp(browser, url, VIEWPORT);
    return;
  }
  await page.setViewport(VIEWPORT);
  await page.evaluate(() => {
    const player = window.escapement;
    document.activeElement.blur();
    document.querySelector(".panel").hidden = true;
    player.release();
    player.looping = false;
    player.seek(0);
    player.play();
  });
});
afterEach(() => expect(page.faults.splice(0)).toEqual([]));

const read = (name) => page.evaluate((property) => window.escapement[property], name);
const call = (name, ...args) => page.evaluate((method, rest) => window.escapement[method](...rest), name, args);

const textOf = (selector) => page.$eval(selector, (node) => (node.checkVisibility() ? node.textContent : ""));

/** Waits for the canvas to reach full quality, and gives its picture. */
async function restingPicture() {
  const style = await page.addStyleTag({ content: "body > :not(canvas) { visibility: hidden }" });
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await soon(() => read("refined")).toBe(true);
  const shown = readPng(await page.screenshot());
  await style.evaluate((element) => element.remove());
  return shown;
}

async function expectStill(still) {
  expect(largestDifference((await restingPicture()).rgb, (await still).rgb)).toBeLessThanOrEqual(1);
}

test("it plays at once, and each frame shows the system clock's time however late the frame is", async () => {
  const { start, frames, counted } = await withFakeClock(page, () =>
    page.evaluate(async () => {
      const player = window.escapement;
      const { time, framesShown } = player;
      const shown = [];
      const stop = player.on("frame", (scene) => shown.push([player.time, scene.paletteOffset]));
      await window.runFrames(9, 100);
      await window.runFrames(1, 2100);
      stop();
      return { start: time, frames: shown, counted: player.framesShown - framesShown };
    }),
  );
  const times = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 3].map((elapsed) => start + elapsed);
  expect(frames).toEqual(times.map((time) => [expect.closeTo(time, 6), expect.closeTo(time / 10, 6)]));
  expect(counted).toBe(10);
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

test("a shortcut is off while a field has the focus, while Alt is down, and under another key's dialog", async () => {
  const { press } = handsOn(page);
  await press("Alt+l", "r", "l", "r", "p");
  await page.focus('.panel input[aria-label="formula"]');
  await press("l", "Backspace");
  expect([await read("looping"), await page.$("dialog[open]")]).toEqual([false, null]);
  await page.evaluate(() => document.activeElement.blur());
  await press("l");
  expect(await read("looping")).toBe(true);
});

test("a drag pans, the wheel zooms at the pointer, and 0 gives both back", async () => {
  await page.mouse.move(320, 180);
  await page.mouse.down();
  await page.mouse.move(410, 135, { steps: 3 });
  await page.mouse.up();
  expect((await read("scene")).center.map(Number)).toEqual([expect.closeTo(-0.5, 9), expect.closeTo(-0.25, 9)]);
  // The pointer is over 0, which must stay under it.
  await turnWheel(page, -300);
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

test("a paused picture refines to the still of that time, and then draws no more", async () => {
  await call("pause");
  await call("seek", 12.5);
  await page.setViewport({ width: 640, height: 360 });
  expect((await read("scene")).paletteOffset).toBe(1.25);
  await expectStill(stills.landscape);
  const shown = await read("framesShown");
  await withFakeClock(page, () => page.evaluate(() => window.runFrames(20, 100)));
  expect(await read("framesShown")).toBe(shown);
});

test("it follows a resize and a change of pixel density", async () => {
  await call("pause");
  await call("seek", 0);
  await page.setViewport({ width: 200, height: 300, deviceScaleFactor: 2 });
  await expectStill(stills.portrait);
});

test("the picture comes back after the WebGL context is lost", async () => {
  await page.setViewport({ width: 640, height: 360 });
  await page.evaluate(async () => {
    const { canvas } = window.escapement;
    const control = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
    const event = (type) => new Promise((resolve) => canvas.addEventListener(type, () => setTimeout(resolve, 50)));
    await Promise.all([event("webglcontextlost"), control.loseContext()]);
    await Promise.all([event("webglcontextrestored"), control.restoreContext()]);
    window.escapement.pause();
    window.escapement.seek(12.5);
  });
  await expectStill(stills.landscape);
  expect(await textOf(".error")).toBe("");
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

test("the panel sets a preset, and keeps a mistyped formula to be corrected", async () => {
  await page.keyboard.press("p");
  await page.select('.panel select[aria-label="preset"]', "tricorn");
  await page.click('.panel input[aria-label="formula"]', { count: 3 });
  await page.keyboard.type("z^3 + cso(c)\n");
  await soon(() => page.$eval(".panel .refused input", ({ value }) => value)).toBe("z^3 + cso(c)");
  expect(await textOf(".hint")).toContain('Column 7: "cso"');
  expect(await read("scene")).toMatchObject({ formula: "conj(z)^2 + c", mode: "mandelbrot" });
});

test("saving the file updates the page and keeps the playhead", async () => {
  await call("pause");
  await call("seek", 7);
  // The stills are rendered from the same file.
  await Promise.all(Object.values(stills));
  writeFileSync(path(SHOW), "{ oops");
  await soon(() => textOf(".error")).toContain("show.json:1:3: Broken JSON");
  timeline(SHOW, { ...FIELDS, scene: { zoom: 3 } });
  await soon(async () => (await read("scene")).zoom).toBe(3);
  expect([await textOf(".error"), await read("time")]).toEqual(["", 7]);
  timeline(SHOW, FIELDS);
  await soon(async () => (await read("scene")).zoom).toBe(2);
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
  await page.close();
});

test("a dropped picture gives its colours to the palette, unless it carries a timeline", async () => {
  const photograph = encode({ width: 2, height: 1, channels: 3, data: Uint8Array.of(0, 0, 96, 255, 224, 0) });
  await dropPicture(page, "photograph.png", photograph);
  await soon(async () => (await read("held")).palette?.map(({ color }) => color)).toEqual([
    "#000060",
    "#ffe000",
    "#000060",
  ]);
  await dropPicture(page, "cut.png", photograph.slice(0, 30));
  await soon(() => textOf(".error")).toContain("cut.png cannot be decoded");
  await stills.portrait;
  await dropPicture(page, "still.png", readFileSync(path("400x600.png")));
  await soon(() => page.evaluate(() => window.escapement.show.name)).toBe("still.json");
  expect(await read("held")).toEqual({});
  await page.close();
});

test("after a seek, the picture at rest has the trails of a recording", async () => {
  const held = { trails: 0.5, trailsTurn: 200 };
  const options = ["--at", "3", "--size", "160x90", "--samples", "16", "--no-adaptive"];
  await succeed("still", SHOW, "-o", "trails.png", ...options, "--set", "trails=0.5", "--set", "trailsTurn=200");
  await call("pause");
  await call("hold", held);
  await call("seek", 3);
  // The player's echoes have fewer samples.
  expect(psnr((await restingPicture()).rgb, readPng(path("trails.png")).rgb)).toBeGreaterThan(40);
});

test("a disposed player has no listeners left, on its canvas or of its own", async () => {
  const [before, after] = await page.evaluate(() => {
    const player = window.escapement;
    let loads = 0;
    player.on("load", () => loads++);
    const probe = () => {
      player.load(player.show);
      const isHandled = !player.canvas.dispatchEvent(new Event("webglcontextlost", { cancelable: true }));
      return { loads, isHandled };
    };
    const whileAlive = probe();
    player.dispose();
    return [whileAlive, probe()];
  });
  await page.close();
  expect([before, after]).toEqual([
    { loads: 1, isHandled: true },
    { loads: 1, isHandled: false },
  ]);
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
  await page.close();
});

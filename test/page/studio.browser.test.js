import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { encode } from "fast-png";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { workspace } from "../support/command.js";
import { decibels, lumaOf, meanSquaredError } from "../support/compare.js";
import { decodeLuma, ffmpeg, probe } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { handsOn, soon } from "../support/hands.js";
import { launch, openApp } from "../support/launch.js";
import { coarse, dropPicture, turnWheel } from "./pages.js";
import { openStudio } from "./studio.js";

const { path, serve, start, succeed } = workspace();
const SHOW = `{
  // kept
  "version": 1, "duration": 10,
  "scene": { "iterations": 20 },
  "tracks": {
    "rotation": [
      { "t": 1, "value": 0 },
      { "t": "0:03", "value": 90 } // also kept
    ]
  }
}
`;
const read = (name) => readFileSync(path(name), "utf8");

let browser;
let user;
let shared;
let resetCount = 0;
beforeAll(async () => {
  mkdirSync(path("downloads"));
  browser = await launch();
  await browser.defaultBrowserContext().setDownloadBehavior({ policy: "allow", downloadPath: path("downloads") });
});
afterEach(async () => {
  if (user !== shared) await user.page.close();
  expect(user.page.faults.splice(0)).toEqual([]);
});
afterAll(() => browser?.close());

/** Opens a studio on a file with this text, or on a new file, or on none. Returns the URL. */
async function edit(name, text) {
  if (text) writeFileSync(path(name), text);
  const url = await start(["edit", ...(name ? [name] : []), "--port", "0", "--no-open"]).printed("stdout", /http:\S+/);
  user = await openStudio(browser, url);
  return url;
}

/** Gives a studio on show.json, with SHOW loaded and saved and the playhead at 0. Tests that use this share a page. */
async function editShow() {
  if (!shared) {
    await edit("show.json", SHOW);
    shared = user;
    return;
  }
  user = shared;
  await user.page.bringToFront();
  await user.page.evaluate(() => document.activeElement.blur());
  await user.press("Escape", "Escape", "Home");
  if (await user.isEdited()) await save();
  // The title tells when the page has loaded the file.
  const title = `reset ${++resetCount}`;
  writeFileSync(path("show.json"), SHOW.replace('"version"', `"title": "${title}", "version"`));
  await user.page.waitForFunction((wanted) => window.escapement.timeline.title === wanted, {}, title);
  await user.click("Scene");
}

async function save() {
  await user.press("Control+s");
  await soon(user.isEdited).toBe(false);
}
const timesOf = async (name) => (await user.tracks())[name]?.map(({ t }) => t);

test("from nothing to music, keys, a curve, undo, save, reload and a clip", async () => {
  mkdirSync(path("elsewhere"));
  ffmpeg("-f", "lavfi", "-i", "sine=440:d=10", path("elsewhere/my song.wav"));
  await edit("first.json");
  const { page, press, drag, pointOf } = user;
  const [chooser] = await Promise.all([page.waitForFileChooser(), user.click("Add music")]);
  await chooser.accept([path("elsewhere/my song.wav")]);
  await page.waitForSelector(".waveform");

  await press("k");
  await user.seek(8);
  const [x, y] = await pointOf("#picture");
  await page.mouse.move(x, y);
  await turnWheel(page, -500);
  await soon(() => user.textOf(".unkeyed [role=status]")).toContain("zoom");
  await press("k");
  await drag(await user.keyPlace("zoom", 8), await user.keyPlace("zoom", 6), 10);
  expect(await timesOf("zoom")).toEqual([0, 6]);
  await press("Control+z");
  expect(await timesOf("zoom")).toEqual([0, 8]);
  await press("Control+y", "c");

  // The first key's handle lies a third of the way along, at the foot of the curve.
  const [handleX] = await user.keyPlace("zoom", 2);
  const [, foot] = await pointOf(".curve canvas", 0, 1);
  await drag([handleX, foot - 16], [handleX, foot - 90]);
  await save();

  const { tracks, audio } = readTimeline(read("first.json"), "first.json");
  expect(tracks.zoom).toMatchObject([
    { t: 0, value: 1.9, ease: [0.333, expect.any(Number), 0.667, expect.any(Number)] },
    { t: 6 },
  ]);
  expect(tracks.zoom[0].ease[1]).toBeGreaterThan(0.3);
  expect(tracks.zoom[1].value).toBeCloseTo(1.9 * Math.E, 2);
  expect(readFileSync(path(audio.file)).equals(readFileSync(path("elsewhere/my song.wav")))).toBe(true);

  await user.reload();
  expect([await timesOf("zoom"), await user.isEdited()]).toEqual([[0, 6], false]);
  await user.click("Export");
  for (const [name, text] of Object.entries({ width: "160", height: "90", fps: "2" }))
    await page.locator(`.record [name=${name}]`).fill(text);
  const command = await page.$eval(".record textarea", ({ value }) => value);
  const rendering = Promise.all([
    succeed(...command.split(" ").slice(1)),
    succeed("still", "first.json", "--at", "2", "--size", "160x90", "-o", "two.png"),
  ]);
  await page.click(".record [type=submit]");
  await soon(() => existsSync(path("downloads/first.mp4"))).toBe(true);
  const { streams } = probe(path("downloads/first.mp4"));
  expect(streams).toMatchObject([{ width: 160, height: 90, nb_read_frames: "20" }, { codec_name: "aac" }]);

  await rendering;
  const truth = lumaOf(readPng(path("two.png")).rgb);
  for (const clip of ["downloads/first.mp4", "first.mp4"])
    expect(decibels(meanSquaredError(decodeLuma(path(clip), 160, 90)[4], truth))).toBeGreaterThan(30);
});

test("keys are boxed, stretched, copied, nudged, typed and deleted, and the file keeps its comments", async () => {
  await editShow();
  const { press, drag, keyPlace } = user;
  const before = read("show.json");
  await drag(await keyPlace("rotation", 3), await keyPlace("rotation", 4));
  await save();
  expect(read("show.json")).toBe(before.replace("0:03", "0:04"));

  const [left, y] = await keyPlace("rotation", 0.5);
  const [right] = await keyPlace("rotation", 5);
  await drag([right, y + 40], [left, y - 9]);
  const [end] = await keyPlace("rotation", 4);
  const [wanted] = await keyPlace("rotation", 2);
  await drag([end + 11, y], [wanted + 11, y]);
  expect(await timesOf("rotation")).toEqual([1, 2]);
  await press("Control+c");
  await user.seek(6);
  await press("Control+v", "Shift+Period");
  expect(await timesOf("rotation")).toEqual([1, 2, 7, 8]);
  await press("Delete", "ArrowUp");
  await user.type("Key time", "2.25");
  await user.type("Key value", "45");
  await user.page.mouse.click(...(await keyPlace("rotation", 9)), { count: 2 });
  expect((await user.tracks()).rotation).toMatchObject([{ t: 1 }, { t: 2.25, value: 45 }, { t: 9, value: 45 }]);
});

test("the inspector, the map and the palette edit the scene, and what is wrong shows in place", async () => {
  await editShow();
  const { page, scene, textOf, pointOf } = user;
  await user.type("formula", "z^3 + c + (", "");
  expect((await scene()).formula).toBe("z^3 + c");
  expect(await textOf(".fault")).not.toBe("");
  await user.press("Enter");
  expect((await scene()).formula).toBe("z^2 + c");
  await user.press("Backspace", "Backspace", "Backspace", "Enter");
  expect((await scene()).formula).toBe("z^3 + c");
  await user.click("Drive c");
  await page.keyboard.type("value + nothing");
  expect(await textOf(".fault")).toContain("nothing");
  await user.press("Escape");
  expect(await page.evaluate(() => window.escapement.timeline.drivers)).toEqual({});

  const before = await scene();
  const [x, y] = await pointOf(".c-now");
  await user.drag([x, y], [x + 20, y - 20]);
  expect((await scene()).c.map((part, axis) => part - before.c[axis] > 0.1)).toEqual([true, true]);
  await user.click("Key c");
  await soon(() => page.$eval('[aria-label="Key c"]', ({ dataset }) => dataset.state)).toBe("keyed");
  await user.seek(5);
  await soon(() => page.$eval('[aria-label="Key c"]', ({ dataset }) => dataset.state)).toBe("animated");

  await user.click("Palette neon");
  const [stopX, stopY] = await pointOf('[aria-label="Stop 2"]');
  await user.drag([stopX, stopY], [stopX + 12, stopY]);
  expect((await scene()).palette[1].at).toBeCloseTo(0.18, 1);
  await user.press("Control+z");
  expect((await scene()).palette).toBe("neon");

  await page.select('select[aria-label="mode"]', "mandelbrot");
  await page.mouse.move(...(await pointOf("#picture")));
  await page.waitForSelector(".julia-preview canvas", { visible: true });

  const controls = await page.accessibility.snapshot().then(function all(node) {
    return [node, ...(node.children ?? []).flatMap(all)];
  });
  expect(controls.filter(({ role, name }) => /button|textbox|combobox|slider|checkbox/.test(role) && !name)).toEqual(
    [],
  );
});

test("a new title takes the typing, and a new shot is seen at its start despite its transition", async () => {
  await editShow();
  await user.seek(4);
  await user.press("s");
  await user.page.waitForSelector('[aria-label="Transition"]');
  await user.page.select('[aria-label="Transition"]', "crossfade");
  const isLeaving = () => user.page.evaluate(() => window.escapement.composition.leaving !== undefined);
  expect(await isLeaving()).toBe(false);
  await user.seek(4.4);
  expect(await isLeaving()).toBe(true);
  await user.click("Add a title");
  await user.page.waitForSelector("textarea:focus");
  await user.page.keyboard.type("Summer");
  await save();
  expect(readTimeline(read("show.json"), "")).toMatchObject({
    shots: [{ t: 4, transition: { type: "crossfade" } }],
    titles: [{ t: 4.4, content: { text: "Summer" } }],
  });
});

test("unsaved work outlives a reload, a change on disk is asked about, and a broken file leaves the picture", async () => {
  await editShow();
  await user.click("Palette neon");
  await soon(user.isEdited).toBe(true);
  await user.reload();
  expect([(await user.scene()).palette, await user.isEdited()]).toEqual(["neon", true]);

  writeFileSync(path("show.json"), SHOW.replace("20", "30"));
  await user.answer("Load the file");
  await soon(user.scene).toMatchObject({ iterations: 30, palette: "ember" });
  await user.press("Control+z");
  expect(await user.scene()).toMatchObject({ iterations: 20, palette: "neon" });
  writeFileSync(path("show.json"), SHOW.replace("20", "40"));
  await user.answer("Keep my edits");
  await save();
  expect(read("show.json")).toContain('"iterations": 20, "palette": "neon"');

  writeFileSync(path("show.json"), SHOW.replace("20", "twenty"));
  await soon(() => user.textOf(".error")).toContain("show.json:4:");
  expect((await user.scene()).palette).toBe("neon");
});

test("with no file it saves through the browser, and a link opens the same timeline", async () => {
  const url = await edit();
  await user.page.evaluate(() => {
    // A headless browser can show no file picker, so this tests the download that browsers without a picker use.
    window.showSaveFilePicker = undefined;
  });
  await user.click("Palette gold");
  await user.press("m");
  await save();
  await soon(() => existsSync(path("downloads/untitled.json"))).toBe(true);
  expect(readTimeline(read("downloads/untitled.json"), "").scene.palette).toBe("gold");

  await browser
    .defaultBrowserContext()
    .overridePermissions(new URL(url).origin, ["clipboard-read", "clipboard-sanitized-write"]);
  await user.click("Copy link");
  await soon(() => user.textOf(".hint")).toBe("Link copied.");
  const other = await openApp(browser, await user.page.evaluate(() => navigator.clipboard.readText()));
  expect(await other.evaluate(() => window.escapement.scene.palette)).toBe("gold");
  await other.close();
});

test("the player fetches the studio only to open it, once for a double click, and nothing from another host; its plain address cannot save", async () => {
  writeFileSync(path("plain.json"), SHOW);
  const url = await serve("plain.json");
  const page = await openApp(browser, url, coarse(1280, 720));
  user = { ...handsOn(page), page };
  const fetched = () => page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  expect((await fetched()).filter((name) => name.includes("studio"))).toEqual([]);
  // Both clicks come before the studio's code has been fetched.
  await page.$eval('[aria-label="Edit"]', (button) => [button.click(), button.click()]);
  await user.click("Palette neon");
  expect(await page.$$(".studio")).toHaveLength(1);
  await user.press("e");
  expect(await page.$$(".studio")).toHaveLength(0);
  await user.press("e");
  await page.waitForSelector(".studio");
  expect((await fetched()).filter((name) => name.includes("studio"))).not.toEqual([]);
  expect((await fetched()).filter((name) => !name.startsWith(url))).toEqual([]);
  await user.press("Control+s");
  await soon(() => user.textOf(".error")).toContain("Only the page that the command opened");
  expect([read("plain.json"), page.faults.pop()]).toEqual([SHOW, expect.stringContaining("403")]);
});

test("an endless zoom replaces the timeline in one step that can be undone", async () => {
  await edit("endless.json", SHOW.replace('"iterations": 20', '"mode": "mandelbrot", "center": [0, 1], "zoom": 9'));
  const before = await user.tracks();
  await user.click("Endless zoom");
  await user.answer("Replace the timeline");
  await soon(async () => Object.keys(await user.tracks())).toEqual(["zoom", "rotation", "countOffset"]);
  await user.press("Control+z");
  await soon(user.tracks).toEqual(before);
  expect(await user.isEdited()).toBe(false);
});

test("a picture becomes a title or the palette, by the side that it is dropped on", async () => {
  await edit("dropped.json", SHOW);
  const picture = encode({ width: 2, height: 1, channels: 3, data: Uint8Array.of(0, 0, 96, 255, 224, 0) });
  const titles = () => user.page.evaluate(() => window.escapement.timeline.titles.map(({ content }) => content.image));
  await dropPicture(user.page, "flag.png", picture, 0.95);
  await soon(async () => (await user.scene()).palette[1]).toEqual({ at: 0.5, color: "#ffe000" });
  expect(await titles()).toEqual([]);
  await dropPicture(user.page, "flag.png", picture, 0.05);
  await soon(titles).toEqual(["flag.png"]);
});

test("layers are added, edited, keyed, reordered, hidden, shown alone, undone and saved", async () => {
  await editShow();
  const { page, click, press } = user;
  const shown = async (field) => (await user.scene()).layers?.map((layer) => layer[field]);
  await click("Layers");
  await click("Add a layer");
  await page.select('[aria-label="Blend mode"]', "multiply");
  await click("Palette neon");
  await page.locator('.layer-details [aria-label="Key opacity"]').click();
  await click("Add a layer");
  await soon(() => shown("blend")).toEqual(["multiply", "screen"]);
  expect((await user.scene()).palette).toBe("ember");

  await user.drag(await user.pointOf('[aria-label="Layer 2"]'), await user.pointOf('[aria-label="Layer 1"]'));
  await soon(() => shown("blend")).toEqual(["screen", "multiply"]);
  await press("Control+z");
  await click("Hide Layer 2");
  await soon(() => shown("opacity")).toEqual([0.6, 0]);
  await click("Solo Layer 2");
  await soon(() => shown("opacity")).toEqual([0, 1]);
  await save();
  expect(readTimeline(read("show.json"), "show.json").layers).toMatchObject([
    { blend: "multiply", scene: { palette: "neon" }, tracks: { opacity: [{ t: 0, value: 0.6 }] }, hidden: false },
    { blend: "screen", hidden: true },
  ]);
  await click("Delete the layer");
  await soon(() => shown("opacity")).toEqual([0.6]);
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LONG_RE, SAMPLES } from "../import/samples.js";
import { ROOT } from "../support/bundle.js";
import { workspace } from "../support/command.js";
import { handsOn, soon } from "../support/hands.js";
import { LOW_RESOLUTION } from "../support/launch.js";
import { openSharedApp } from "../support/shared-browser.js";
import { serveFolder } from "../support/static-site.js";

const { path } = workspace();
const STORED = JSON.parse(readFileSync(join(ROOT, "test", "frozen", "v1", "browser.txt"), "utf8"));

const url = await serveFolder(join(ROOT, "dist", "page"));

const expectScene = (page) => soon(() => page.evaluate(() => window.escapement?.scene));

test("under a sub-path, the site plays the demo and takes other programs' files", async () => {
  const page = await openSharedApp(url, { ...LOW_RESOLUTION, width: 480, height: 400 });
  const { answer, textOf } = handsOn(page);
  expect(await page.evaluate(() => Boolean(window.escapement.timeline.analysis))).toBe(true);
  /** Opens files in the page. The names that SAMPLES lacks get a one-line location. */
  const upload = async (...names) => {
    for (const name of names)
      writeFileSync(path(name), SAMPLES[name] ?? (name === "odd.xpf" ? "(formula 'koch)" : "Power: 3"));
    await (await page.$("input[type=file]")).uploadFile(...names.map(path));
  };
  await upload("spot.kfr");
  await expectScene(page).toMatchObject({ center: [LONG_RE, expect.anything()] });
  await upload("spots.par");
  await (await page.waitForSelector('dialog[open] [aria-label="Entry"]')).select("frame");
  await answer("Open");
  await expectScene(page).toMatchObject({ center: [0, 0], iterations: 150 });
  await upload("fire.kfp");
  await expectScene(page).toMatchObject({ palette: ["#0000ff", "#ff8000", "#0000ff"], iterations: 150 });
  await upload("spot.xpf", "fire.map");
  await expectScene(page).toMatchObject({ formula: "z^3 + c", palette: ["#000000", "#ff8000", "#ffffff", "#000000"] });
  await upload("odd.xpf");
  await soon(() => textOf(".error")).toContain("koch");
  await page.keyboard.press("v");
  await page.waitForFunction(() => window.escapement.director);
  await upload("one.kfr", "two.kfr");
  await soon(() => page.evaluate(() => window.escapement.director.set.value.bank.slice(-2))).toEqual([
    "one.json",
    "two.json",
  ]);
  expect(page.faults).toEqual([]);
});

test("a link and unsaved work of version 1 still open", async () => {
  const page = await openSharedApp(`${url}#timeline=${STORED.link}`, LOW_RESOLUTION);
  await expectScene(page).toMatchObject({ c: [0.285, 0.01], zoom: 3 });
  await page.evaluate(async (unsaved) => {
    const opening = indexedDB.open("escapement");
    opening.onupgradeneeded = () => opening.result.createObjectStore("unsaved");
    await new Promise((resolve) => opening.addEventListener("success", resolve));
    const writing = opening.result.transaction("unsaved", "readwrite");
    for (const [key, value] of Object.entries(unsaved)) writing.objectStore("unsaved").put(value, key);
    await new Promise((resolve) => writing.addEventListener("complete", resolve));
  }, STORED.indexedDB);
  await page.close();
  const later = await openSharedApp(`${url}#edit`, LOW_RESOLUTION);
  await expectScene(later).toMatchObject({ c: [0.285, 0.01], zoom: 7 });
});

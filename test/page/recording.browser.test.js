import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { decibels, largestDifference, lumaOf, meanSquaredError } from "../support/compare.js";
import { decodeLuma, decodeRgba, probe } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { launch, openApp } from "../support/launch.js";
import { keys } from "../support/timelines.js";
import { coarse } from "./pages.js";

const { path, serve, succeed, timeline } = workspace();
const SHOW = timeline("turn.json", {
  fps: 12,
  size: [160, 90],
  scene: { zoom: 2 },
  tracks: { rotation: keys([0, 0, "linear"], [1, 90]) },
});

let browser;
let page;
beforeAll(async () => {
  mkdirSync(path("downloads"));
  const rendering = succeed("still", SHOW, "-o", "half.png", "--at", "0.5");
  const serving = serve(SHOW);
  browser = await launch();
  await browser.defaultBrowserContext().setDownloadBehavior({ policy: "allow", downloadPath: path("downloads") });
  page = await openApp(browser, await serving, coarse(640, 480));
  await page.mouse.move(300, 400);
  await page.click('button[aria-label="Record"]');
  await rendering;
});
afterAll(() => browser?.close());

const status = () =>
  expect.poll(() => page.$eval(".record [role=status]", ({ textContent }) => textContent), { timeout: 60_000 });

async function record(format, fields = {}) {
  await page.select(".record [name=format]", format);
  for (const [name, text] of Object.entries({ width: "160", to: "1", ...fields }))
    await page.locator(`.record [name=${name}]`).fill(text);
  await page.click(".record [type=submit]");
}

async function downloaded(name) {
  await status().toContain(`Saved ${name}`);
  await expect.poll(() => existsSync(path(`downloads/${name}`)), { timeout: 30_000 }).toBe(true);
  return path(`downloads/${name}`);
}

test("an odd width for MP4 is refused in the dialog", async () => {
  await record("mp4", { width: "161" });
  await status().toContain("H.264 needs an even width");
});

test("Cancel stops, and leaves nothing behind", async () => {
  await record("mp4", { to: "5000" });
  await status().toMatch(/\d+\/60000 frames, [\d.]+ fps, [\d:]+ left/);
  await page.click(".record footer [type=button]");
  await status().toBe("Cancelled. Nothing was saved.");
  const stored = await page.evaluate(async () =>
    Array.fromAsync((await (await navigator.storage.getDirectory()).getDirectoryHandle("recordings")).keys()),
  );
  expect([stored, readdirSync(path("downloads"))]).toEqual([[], []]);
});

test.each(["mp4", "webm", "mkv"])("Record saves %s, whose frames are the stills", async (format) => {
  await record(format);
  const file = await downloaded(`turn.${format}`);
  const { stream, format: container } = probe(file);
  expect([stream.nb_read_frames, stream.color_space, Number(container.duration)]).toEqual([
    "12",
    "bt709",
    expect.closeTo(1, 2),
  ]);
  expect(
    decibels(meanSquaredError(decodeLuma(file, 160, 90)[6], lumaOf(readPng(path("half.png")).rgb))),
  ).toBeGreaterThan(35);
});

test("Record saves a transparent WebM, and offers transparency only where the format has it", async () => {
  await page.evaluate(() => window.escapement.hold({ c: [-0.1, 0.65] }));
  await page.select(".record [name=format]", "webm");
  await page.select(".record [name=transparent]", "interior");
  expect(await page.$eval(".record textarea", ({ value }) => value)).toContain("--transparent interior");
  rmSync(path("downloads/turn.webm"), { force: true });
  await record("webm");
  const frames = decodeRgba(await downloaded("turn.webm"), 160, 90);
  await page.evaluate(() => window.escapement.release());
  const alphas = frames[6].filter((_, at) => at % 4 === 3);
  expect([frames.length, Math.min(...alphas), Math.max(...alphas)]).toEqual([12, 0, 255]);
  await page.select(".record [name=format]", "gif");
  expect(await page.$eval(".record [name=transparent]", ({ value, disabled }) => [value, disabled])).toEqual([
    "",
    true,
  ]);
});

test("Record marks a panorama as 360° video", async () => {
  await page.evaluate(() => window.escapement.hold({ projection: "equirectangular" }));
  rmSync(path("downloads/turn.mp4"), { force: true });
  await record("mp4", { to: "0.25" });
  const { stream } = probe(await downloaded("turn.mp4"));
  await page.evaluate(() => window.escapement.release());
  expect(stream).toMatchObject({ nb_read_frames: "3", side_data_list: [{ projection: "equirectangular" }] });
});

test("Record saves a GIF", async () => {
  await record("gif");
  expect(probe(await downloaded("turn.gif")).stream.nb_read_frames).toBe("12");
});

test("Record saves PNG frames in a zip", async () => {
  await record("png");
  const zip = readFileSync(await downloaded("turn.zip"));
  expect([zip.includes("00011.png"), zip.includes("00012.png")]).toEqual([true, false]);
  // The archive is not compressed, so a frame runs from its PNG signature to the end of its last chunk.
  const start = zip.indexOf("89504e47", zip.indexOf("00006.png"), "hex");
  expect(
    largestDifference(readPng(zip.subarray(start, zip.indexOf("IEND", start) + 8)).rgb, readPng(path("half.png")).rgb),
  ).toBe(0);
  expect(page.faults).toEqual([]);
});

import { copyFileSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { SAMPLES } from "../import/samples.js";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { fractionDiffering } from "../support/compare.js";
import { ffmpeg } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { soon } from "../support/hands.js";
import { launch, NO_WEBGL, openApp } from "../support/launch.js";
import { openSharedApp } from "../support/shared-browser.js";

const { path, run, succeed, timeline } = workspace({ browser: inSharedBrowser });
const MARKUP = "</script><img src=x onerror=window.ran=1><!--";
const urlOf = (name) => pathToFileURL(path(name)).href;

test("a packed show plays from disk with its files gone, looks like its still, and treats markup in its title as text", async () => {
  mkdirSync(path("private"));
  ffmpeg("-f", "lavfi", "-i", "sine=d=30", path("private/tone.flac"));
  ffmpeg("-f", "lavfi", "-i", "color=lime:s=16x16", "-frames:v", "1", path("private/logo.png"));
  writeFileSync(path("private/fire.map"), SAMPLES["fire.map"]);
  timeline("private/inner.json", {
    duration: 30,
    scene: { palette: "fire.map", mode: "mandelbrot", center: [0, 1], zoom: 1e20, iterations: 200 },
    titles: [{ image: "logo.png", position: [0.1, 0.2] }],
  });
  timeline("show.json", {
    duration: 30,
    title: MARKUP,
    audio: path("private/tone.flac"),
    shots: [{ t: 0, file: path("private/inner.json") }],
    titles: [
      { text: "Żółć Жук", size: 0.3 },
      { text: MARKUP, position: [0.5, 0.9], size: 0.04 },
    ],
  });
  await succeed("still", "show.json", "--size", "320x180", "--samples", "16", "-o", "still.png");
  await succeed("pack", "show.json", "-o", "show.html");
  rmSync(path("private"), { recursive: true });
  const [, compressed] = /"gzip">([^<]*)/.exec(readFileSync(path("show.html"), "utf8"));
  expect(String(gunzipSync(Buffer.from(compressed, "base64")))).not.toContain("private");

  const page = await openSharedApp(urlOf("show.html"), { width: 320, height: 180 });
  await page.mouse.click(9, 9);
  await soon(() => page.evaluate(() => window.escapement.time)).toBeGreaterThan(0.3);
  await page.keyboard.press("Space");
  await page.waitForFunction(() => window.escapement.refined && !document.querySelector("p").textContent);
  expect(fractionDiffering(readPng(await page.screenshot()).rgb, readPng(path("still.png")).rgb, 24)).toBeLessThan(
    0.02,
  );
  expect(
    await page.evaluate(() => [document.title, window.ran ?? false, performance.getEntriesByType("resource").length]),
  ).toEqual([MARKUP, false, 0]);
  expect(page.faults).toEqual([]);
});

test("a packed show is under 300 kB with a title, and plays without WebGL", async () => {
  await succeed("pack", timeline("plain.json", { titles: [{ text: "Hello" }] }), "-o", "plain.html");
  expect(statSync(path("plain.html")).size).toBeLessThan(300_000);
  const bare = await launch("cpu", NO_WEBGL);
  try {
    const page = await openApp(bare, urlOf("plain.html"), { width: 160, height: 90 });
    await page.evaluate(() => window.escapement.pause());
    await page.waitForFunction(() => window.escapement.refined);
    expect(new Set(readPng(await page.screenshot()).rgb).size).toBeGreaterThan(100);
    expect([await page.evaluate(() => window.escapement.engine), page.faults]).toEqual(["cpu", []]);
  } finally {
    await bare.close();
  }
});

test.each([
  [{ audio: "secret.wav" }, /not a sound file/],
  [{ titles: [{ image: "secret.txt" }] }, /not an image/],
  [{ titles: [{ text: "a", font: "secret.txt" }] }, /not a font/],
  [{ scene: { palette: "secret.map" } }, /secret\.map: Line 1/],
  [{ shots: [{ t: 0, file: "secret.txt" }] }, /secret\.txt:1:1/],
])("%j does not pack a file of another kind", async (fields, cause) => {
  writeFileSync(path("secret.txt"), "hunter2");
  for (const extension of ["wav", "map"]) copyFileSync(path("secret.txt"), path(`secret.${extension}`));
  const { code, stderr } = await run("pack", timeline("wrong-kind.json", fields), "-o", "wrong-kind.html");
  expect([code, stderr]).toEqual([1, expect.stringMatching(cause)]);
});

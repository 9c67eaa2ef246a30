import { existsSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SAMPLE_RATE } from "../../src/audio/sound.ts";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { decodeLuma, decodeMono, ffmpeg, probe } from "../support/ffmpeg.js";
import { LOW_RESOLUTION, launch, openApp } from "../support/launch.js";
import { click, struck, synthesise } from "../support/sounds.js";

const { path, run, serve, succeed, timeline } = workspace({ browser: inSharedBrowser });
/** The time of the first click, and the time between clicks, in seconds. */
const FIRST = 0.3;
const PERIOD = 0.5;
const encode = (name, ...options) =>
  ffmpeg("-f", "f32le", "-ar", String(SAMPLE_RATE), "-i", path("clicks.raw"), ...options, path(name));
/** Writes a timeline that flashes on each hit of a sound file. */
const flashingTimeline = (audio, fields) =>
  timeline(`${audio}.json`, {
    duration: 6,
    size: [64, 36],
    audio: { file: audio, release: 0.05 },
    scene: { c: [0, 0], zoom: 100 },
    drivers: { flash: "hit" },
    ...fields,
  });

beforeAll(() => {
  writeFileSync(path("clicks.raw"), synthesise(6, struck(FIRST, PERIOD, click)));
  encode("clicks.wav");
});

/** The times at which the values rise above a level, at most one in half a period. */
function onsets(values, level, timeOf) {
  const times = [];
  for (const [index, value] of values.entries())
    if (value > level && !(timeOf(index) - times.at(-1) < PERIOD / 2)) times.push(timeOf(index));
  return times;
}

test.each([
  ["mp4", "aac", "60", 0],
  ["webm", "opus", "60", 0],
  ["mp4", "aac", "29.97", 1.1],
  ["webm", "opus", "29.97", 1.1],
])(
  "in %s with %s at %s fps from %d s, each click is heard on time and seen within a frame",
  async (format, codec, fps, from) => {
    const clip = path(`clicks.${format}`);
    await succeed(
      "render",
      flashingTimeline("clicks.wav"),
      "-o",
      clip,
      "--fps",
      fps,
      "--from",
      String(from),
      "--samples",
      "1",
    );
    const { streams, format: container } = probe(clip);
    expect(streams.map(({ codec_name }) => codec_name)).toContain(codec);
    expect(Math.abs(container.duration - (6 - from))).toBeLessThan(0.05);
    // The filter places the sound by its timestamps, as a player would.
    const samples = decodeMono(clip, SAMPLE_RATE, "-af", "aresample=async=1:min_hard_comp=0.001:first_pts=0");
    const clickTimes = onsets(samples, 0.3, (sample) => sample / SAMPLE_RATE);
    const flashTimes = onsets(
      decodeLuma(clip, 64, 36).map(([luma]) => luma),
      60,
      (frame) => frame / Number(fps),
    );
    const expected = Array.from({ length: 12 }, (_, k) => FIRST + k * PERIOD - from).filter((time) => time > 0);
    expect([clickTimes.length, flashTimes.length]).toEqual([expected.length, expected.length]);
    for (const [k, time] of expected.entries()) {
      expect(Math.abs(clickTimes[k] - time)).toBeLessThan(0.008);
      expect(Math.abs(flashTimes[k] - clickTimes[k])).toBeLessThanOrEqual(1 / Number(fps));
    }
  },
);

test.each([
  ["a.mp3", "-ar", "44100", "-ac", "2"],
  ["a.ogg", "-ar", "22050"],
  ["a.flac", "-ar", "96000", "-ac", "2"],
  ["a.m4a", "-ar", "44100"],
])("%s has its tempo and first beat", async (name, ...options) => {
  encode(name, ...options);
  const { bpm, beatOffset } = JSON.parse((await succeed("tempo", name)).stdout);
  expect([bpm, Math.abs(beatOffset - FIRST) < 0.01]).toEqual([120, true]);
});

test.each([
  ["missing.wav", undefined, "no such file"],
  ["notes.wav", "not sound at all", "is not a sound file"],
  ["damaged.ogg", "OggS and then nothing", "cannot be decoded"],
])("%s is an error, and no clip is left", async (name, content, cause) => {
  if (content) writeFileSync(path(name), content);
  const { code, stderr } = await run("render", flashingTimeline(name, { drivers: {} }), "-o", "none.mp4");
  expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(existsSync(path("none.mp4"))).toBe(false);
});

describe("the player", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch("auto", ["--autoplay-policy=document-user-activation-required", "--mute-audio"]);
  });
  afterAll(() => browser?.close());

  test("waits behind a button while sound is blocked, then runs on the sound's clock, and agrees with eval", async () => {
    const file = flashingTimeline("clicks.wav", {
      loop: true,
      drivers: { flash: "hit", paletteOffset: "midTotal + level" },
    });
    const page = await browser.newPage();
    await page.setViewport(LOW_RESOLUTION);
    await page.goto(await serve(file));
    // Puppeteer's own calls would count as a user gesture.
    const session = await page.createCDPSession();
    const read = async (expression) =>
      (await session.send("Runtime.evaluate", { expression, returnByValue: true })).result.value;
    await expect.poll(() => read('document.querySelector(".start")?.hidden'), { timeout: 20_000 }).toBe(false);
    expect(await read("escapement.time")).toBe(0);
    // `page.click` looks the button up with such a call, which can start the sound and hide it before the click lands.
    const box = await read('document.querySelector(".start").getBoundingClientRect().toJSON()');
    await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
    await page.waitForFunction(() => window.escapement.time > 0.2 && document.querySelector(".start").hidden);
    await page.evaluate(() => window.escapement.seek(5.8));
    await page.waitForFunction(() => window.escapement.time < 5);

    const scene = await page.evaluate(() => {
      window.escapement.pause();
      window.escapement.seek(1.32);
      return window.escapement.scene;
    });
    expect(scene.flash).toBeGreaterThan(0.3);
    expect(JSON.parse((await succeed("eval", file, "--at", "1.32")).stdout)).toEqual(scene);
    await page.close();
  });

  test("plays on in silence where the sound never starts, as in Firefox with no sound device", async () => {
    const page = await browser.newPage();
    await page.setViewport(LOW_RESOLUTION);
    await page.evaluateOnNewDocument(() =>
      Object.defineProperty(AudioContext.prototype, "state", { value: "suspended" }),
    );
    await page.goto(await serve(flashingTimeline("clicks.wav")));
    await page.locator(".start").click();
    await page.waitForFunction(() => window.escapement.time > 0.2 && document.querySelector(".start").hidden);
    expect(await page.evaluate(() => [window.escapement.playing, window.escapement.blocked])).toEqual([true, false]);
    await page.close();
  });

  test("records the sound too", async () => {
    const page = await openApp(browser, await serve(flashingTimeline("clicks.wav", { duration: 1 })), LOW_RESOLUTION);
    await (await browser.target().createCDPSession()).send("Browser.setDownloadBehavior", {
      behavior: "allow",
      downloadPath: path("downloads"),
    });
    await page.keyboard.press("r");
    await page.click(".record .primary");
    await page.waitForFunction(() =>
      /Saved|\./.test(document.querySelector(".record p").textContent.replace(/[\d.]+ fps/, "")),
    );
    await expect
      .poll(() => probe(path("downloads/clicks.wav.mp4")).streams.map(({ codec_name }) => codec_name), {
        timeout: 10_000,
      })
      .toEqual(["h264", "aac"]);
    expect(page.faults).toEqual([]);
  });
});

// Chromium with web APIs taken away, as other browsers, private windows and pages on plain HTTP lack them.
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { installHardwareEncoder } from "../support/faulty-encoder.js";
import { decodeRgb, ffmpeg, probe } from "../support/ffmpeg.js";
import { handsOn, soon } from "../support/hands.js";
import { launch, openApp } from "../support/launch.js";
import { coarse } from "./pages.js";

const { path, start, succeed, timeline } = workspace();
const RED = { c: [0, 0], zoom: 100, iterations: 1, interior: "red" };
const SHOW = timeline("show.json", { loop: true, fps: 4, size: [160, 90], scene: RED, audio: "tone.ogg" });

/** Runs in a page or a worker. A name such as `navigator.clipboard` is deleted wherever it is inherited from. */
function removeApis(names) {
  for (const name of names) {
    const keys = name.split(".");
    const last = keys.pop();
    const holder = keys.reduce((object, key) => object?.[key], globalThis);
    for (let owner = holder; owner; owner = Object.getPrototypeOf(owner)) delete owner[last];
  }
}

/** Runs in the page. Has `window.workerPrelude` run at the start of each module worker. */
function prefaceWorkers() {
  const urlOf = (code) => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  window.Worker = class extends Worker {
    constructor(url, options) {
      const code = `import "${urlOf(window.workerPrelude ?? "")}"; import "${new URL(url, location.href)}";`;
      super(options?.type === "module" ? urlOf(code) : url, options);
    }
  };
}

/** Runs in the page. Refuses Ogg as Safari before 18.4 does. */
function refuseOgg() {
  const { decodeAudioData } = BaseAudioContext.prototype;
  BaseAudioContext.prototype.decodeAudioData = function (bytes) {
    const isOgg = new TextDecoder().decode(bytes.slice(0, 4)) === "OggS";
    return decodeAudioData.call(this, isOgg ? structuredClone(bytes, { transfer: [bytes] }).slice(4, 8) : bytes);
  };
}

/** Runs in the page. Gives the timestamps that WebKitGTK 2.50 gives. */
function skewTimestamps() {
  AudioContext.prototype.getOutputTimestamp = function () {
    return { contextTime: this.currentTime, performanceTime: performance.now() + 1000 * this.currentTime };
  };
}

const removing = (...names) => `(${removeApis})(${JSON.stringify(names)});`;
const BARE = `(${refuseOgg})(); (${prefaceWorkers})(); ${removing(
  ...["crypto.subtle", "crypto.randomUUID", "localStorage", "indexedDB", "showSaveFilePicker", "AudioEncoder"],
  ...["AudioData", "Element.prototype.requestFullscreen", "AudioContext.prototype.getOutputTimestamp"],
  ...["clipboard", "wakeLock", "storage", "requestMIDIAccess", "userActivation"].map((name) => `navigator.${name}`),
)}`;

let browser;
let url;
let page;
let user;
beforeAll(async () => {
  mkdirSync(path("downloads"));
  ffmpeg("-f", "lavfi", "-i", "sine=440:d=1", "-c:a", "libopus", path("tone.ogg"));
  const serving = start(["play", SHOW, "--port", "0", "--no-open"]).printed("stderr", /http:\S+/);
  browser = await launch("auto", [
    ...["--autoplay-policy=no-user-gesture-required", "--mute-audio"],
    ...["--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream"],
  ]);
  await browser.defaultBrowserContext().setDownloadBehavior({ policy: "allow", downloadPath: path("downloads") });
  url = await serving;
  page = await openApp({ newPage: () => newPage(BARE) }, url, coarse(1000, 600));
  user = handsOn(page);
});
afterEach(() => expect(page.faults.splice(0)).toEqual([]));
afterAll(() => browser?.close());

async function newPage(script) {
  const opened = await browser.newPage();
  await opened.setBypassCSP(true);
  await opened.evaluateOnNewDocument(script);
  return opened;
}

const hasPlayedSound = () => window.escapement.time > 0.1 && window.escapement.show.sound[0].length === 48_000;
const error = () => soon(() => user.textOf(".error"));

test("Ogg plays where the browser cannot decode it, and fullscreen says that it is missing", async () => {
  await page.waitForFunction(hasPlayedSound);
  await page.evaluate(() => window.escapement.pause());
  await user.press("f");
  await error().toContain("no fullscreen");
});

async function record(prelude) {
  await page.evaluate((workerPrelude) => Object.assign(window, { workerPrelude }) && undefined, prelude);
  if (!(await page.$(".record[open]"))) await user.press("r");
  await page.click(".record [type=submit]");
  await page.waitForSelector(".record [type=submit]:not([hidden])");
  return user.textOf(".record [role=status]");
}

const NO_WORKER_WEBGL = `const { getContext } = OffscreenCanvas.prototype;
  OffscreenCanvas.prototype.getContext = function (type, options) {
    return type === "2d" ? getContext.call(this, type, options) : null;
  };`;

test.each([
  [
    "Safari 17's APIs",
    removing("FileSystemFileHandle.prototype.createWritable", "AudioEncoder", "AudioData"),
    [/^Saved show.mp4, [\d.]+ MB.$/],
  ],
  [
    "no storage, no WebGL in workers and a faulty hardware encoder",
    `${removing("navigator.storage", "crypto.randomUUID")} ${NO_WORKER_WEBGL} (${installHardwareEncoder})("black");`,
    [/held in memory/, /the CPU is drawing/, /encoded in software/],
  ],
])("Record saves an MP4 with %s", async (_, prelude, messages) => {
  const file = path("downloads/show.mp4");
  const status = await record(prelude);
  for (const message of messages) expect(status).toMatch(message);
  await soon(() => existsSync(file)).toBe(true);
  expect(probe(file).streams).toMatchObject([{ nb_read_frames: "4" }, { codec_name: "aac" }]);
  expect([...decodeRgb(file, 160, 90)[2].subarray(0, 3)]).toEqual(
    [255, 0, 0].map((level) => expect.closeTo(level, -1)),
  );
  rmSync(file);
});

test("Record names the formats that need no WebCodecs, and Copy selects the command", async () => {
  expect(await record(removing("VideoEncoder", "VideoFrame"))).toContain("Record GIF or PNG frames");
  await user.answer("Copy");
  await soon(() =>
    page.$eval(".record textarea", (field) => field.selectionEnd - field.selectionStart),
  ).toBeGreaterThan(20);
  await user.press("Escape");
});

test("the studio edits and saves with no storage, and shows a link that it cannot copy", async () => {
  await page.mouse.move(500, 500);
  await page.click("button:has(.icon-edit)");
  await page.waitForSelector(".ruler");
  await user.press("k");
  await soon(() => user.textOf(".hint.shown")).toContain("save often");
  await user.press("Control+s");
  await soon(() => readFileSync(path(SHOW), "utf8")).toContain("tracks");
  await user.click("Copy link");
  await page.waitForSelector(".copy[open]");
  expect(await page.$eval(".copy textarea", ({ value }) => value)).toContain("#timeline=");
  await user.press("Escape");
  await page.evaluate(removing("CompressionStream"));
  await user.click("Copy link");
  await error().toContain("cannot pack or unpack a link");
});

test("the desk keeps a take's sound with no encoder, and says that MIDI and sound input are missing", async () => {
  await page.evaluate(() => {
    location.hash = "live";
  });
  await page.waitForSelector('select[aria-label="Follow"]');
  await page.evaluate(() => void Object.defineProperty(navigator, "mediaDevices", { configurable: true }));
  await page.select('select[aria-label="Follow"]', "Sound input");
  await error().toContain("no sound input");
  await page.evaluate(() => delete navigator.mediaDevices);
  await page.select('select[aria-label="Follow"]', "Sound input");
  await page.waitForSelector('[aria-label="Input"]');
  await user.press("k");
  await page.waitForFunction(() => window.escapement.frameSource.takes.time > 0.5);
  await user.press("k");
  await soon(() => user.textOf(".hint.shown")).toMatch(/^Saved .*zip/);
  const archive = path(`downloads/${/Saved (.*)\./.exec(await user.textOf(".hint"))[1]}`);
  await soon(() => existsSync(archive)).toBe(true);
  const [, sound] = Object.entries(unzipSync(readFileSync(archive))).find(([name]) => name.endsWith("/sound.wav"));
  writeFileSync(path("take.wav"), sound);
  expect(probe(path("take.wav")).stream.codec_name).toBe("pcm_s16le");

  await user.press("m");
  await error().toContain("no MIDI");
});

test("a packed show decodes Ogg and plays in spite of wrong timestamps, and a browser that is too old is told so", async () => {
  await succeed("pack", SHOW, "-o", "show.html");
  expect(statSync(path("show.html")).size).toBeLessThan(550_000);
  const packedUrl = pathToFileURL(path("show.html")).href;
  const packed = await browser.newPage();
  await packed.evaluateOnNewDocument(`${BARE} (${skewTimestamps})();`);
  await packed.setViewport(coarse(320, 180));
  await packed.goto(packedUrl);
  await packed.waitForFunction(`window.escapement && (${hasPlayedSound})()`);
  await packed.keyboard.press("f");
  await soon(() => handsOn(packed).textOf("p")).toContain("no fullscreen");

  await packed.evaluateOnNewDocument(removing("DecompressionStream", "OffscreenCanvas", "Array.prototype.toSorted"));
  for (const address of [packedUrl, url]) {
    await packed.goto(address);
    await soon(() => handsOn(packed).textOf("p, .error")).toContain("This browser is too old");
  }
});

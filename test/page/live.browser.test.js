import { createSocket } from "node:dgram";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { unzipSync } from "fflate";
import { Bundle, Client, Message } from "node-osc";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { ffmpeg, probe } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { handsOn, soon } from "../support/hands.js";
import { launch, openApp } from "../support/launch.js";
import { keys } from "../support/timelines.js";
import { withFakeClock } from "./fake-clock.js";
import { coarse } from "./pages.js";

const { path, start, succeed, timeline } = workspace();
const flat = (color) => ({ c: [0, 0], zoom: 100, iterations: 1, interior: color });
const BANK = [
  timeline("red.json", { duration: 20, scene: flat("red"), drivers: { rotation: "10t", paletteOffset: "bass" } }),
  timeline("blue.json", { duration: "16b", bpm: 120, scene: flat("blue"), drivers: { rotation: "beat" } }),
  timeline("strobe.json", {
    duration: 0.2,
    loop: true,
    scene: flat("black"),
    tracks: { interior: keys([0, "white", "step"], [0.1, "black", "step"]) },
  }),
];

let browser;
let user;
let shared;
/** A desk that listens from the start, in a background tab, since finding a tempo takes many seconds of sound. */
let listening;
beforeAll(async () => {
  mkdirSync(path("downloads"));
  ffmpeg("-f", "lavfi", "-i", "aevalsrc=0.2*exp(-14*mod(t\\,0.6))*sin(377*t):d=12:s=48000", path("kicks.wav"));
  browser = await launch("auto", [
    "--use-fake-ui-for-media-stream",
    "--use-fake-device-for-media-stream",
    `--use-file-for-fake-audio-capture=${path("kicks.wav")}`,
  ]);
  await browser.defaultBrowserContext().setDownloadBehavior({ policy: "allow", downloadPath: path("downloads") });
  listening = await playSet("listening.json");
  await listening.page.evaluate(exposeAudioStream);
  await listening.page.select('select[aria-label="Follow"]', "Sound input");
  await listening.page.waitForSelector('[aria-label="Input"]');
});
afterEach(async () => {
  if (user !== shared) await Promise.all([user.page.close(), user.client.close()]);
  expect(user.page.faults.splice(0)).toEqual([]);
});
afterAll(() => Promise.all([shared?.client.close(), browser?.close()]));

/** Runs in the page: fakes a controller at the Web MIDI boundary. `plug` connects and disconnects it. */
function fakeMidi() {
  const access = { inputs: new Map() };
  navigator.requestMIDIAccess = async () => access;
  window.plug = (isIn) => {
    access.inputs = new Map(isIn ? [["a", { name: "Knobs", state: "connected" }]] : []);
    access.onstatechange?.();
  };
  window.midi = (bytes, timeStamp = performance.now()) =>
    access.inputs.get("a").onmidimessage({ data: Uint8Array.from(bytes), timeStamp });
  window.plug(true);
}

/** Runs in the page: keeps the stream that the desk gets in `window.stream`. */
function exposeAudioStream() {
  const getUserMedia = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (constraints) => {
    window.stream = await getUserMedia(constraints);
    return window.stream;
  };
}

async function play(file) {
  const command = start(["play", file, "--port", "0", "--no-open", "--osc", "0"]);
  const url = await command.printed("stderr", /http:\S+/);
  const port = Number(/\d+(?=\.$)/.exec(await command.printed("stderr", /OSC on \S+/)));
  const page = await openApp(browser, url, coarse(1000, 600));
  const client = new Client("127.0.0.1", port);
  await page.evaluate(fakeMidi);
  user = {
    ...handsOn(page),
    ...{ page, client, port, url },
    osc: (name, ...values) => client.send(`/escapement/${name}`, ...values),
    midi: (...bytes) => page.evaluate((message) => window.midi(message), bytes),
    scene: () => page.evaluate(() => window.escapement.scene),
  };
  return user;
}

async function playSet(name, fields = {}) {
  await play(timeline(name, { duration: undefined, bank: BANK, size: [160, 90], ...fields }));
  await user.page.waitForFunction(() => window.escapement.frameSource && window.escapement.pendingWarmUps === 0);
  return user;
}

/** A desk that several tests share. Each finds the first pad on air, and leaves the tempo and the mappings alone. */
async function sharedDesk() {
  shared ??= await playSet("shared.json", { bpm: 90 });
  user = shared;
  await user.page.bringToFront();
  await user.press("Digit1");
  await soon(user.scene).toMatchObject({ interior: "red" });
  return user;
}

/** The colour at the centre of a page, with each channel rounded to a multiple of 20. */
async function colorIn(page) {
  const { rgb, width, height } = readPng(await page.screenshot());
  return [...rgb.subarray(3 * width * (Math.floor(height / 2) + 0.5)).subarray(0, 3)].map(
    (byte) => Math.round(byte / 20) * 20,
  );
}

test("OSC sets the parameters of a timeline, through bundles, bad packets and a flood", async () => {
  const { osc, client, scene, port } = await play(BANK[1]);
  await client.send(
    new Bundle(
      new Message("/escapement/c", 0.25, -0.5),
      new Message("/escapement/zoom", "2e3"),
      new Message("/escapement/rotation", 12),
    ),
  );
  await soon(scene).toMatchObject({ c: [0.25, -0.5], zoom: 2000, rotation: 12 });
  const socket = createSocket("udp4");
  await new Promise((resolve) => socket.send("#bundle\0 cut short", port, "127.0.0.1", resolve));
  socket.close();
  await Promise.all([
    osc("zoom", -1),
    osc("constructor", 1),
    ...Array.from({ length: 5000 }, (_, step) => osc("paletteScale", step)),
  ]);
  await soon(() => osc("c/im", 0.75).then(scene)).toMatchObject({ c: [0.25, 0.75], zoom: 2000 });
  await osc("release");
  await soon(scene).toMatchObject({ zoom: 100 });
  expect(await user.textOf(".error, .hint.shown")).toBe("");
});

test("the output window and a follower show the decks, and nothing of a timeline that breaks", async () => {
  // The test breaks a copy, since the listening desk watches the original.
  copyFileSync(path("blue.json"), path("breaks.json"));
  const { page, press, osc, url, textOf } = await playSet("decks.json", { bank: BANK.with(1, "breaks.json") });
  const [output] = await Promise.all([new Promise((resolve) => page.once("popup", resolve)), press("o")]);
  await soon(() => colorIn(output)).toEqual([260, 0, 0]);
  expect(await output.evaluate(() => [...document.body.children].map(({ tagName }) => tagName))).toEqual(["CANVAS"]);
  // The desk's own window stops getting animation frames, as it does when it is covered.
  await page.evaluate(() => {
    window.requestAnimationFrame = () => 0;
  });
  await osc("crossfader", 0.5);
  await soon(() => colorIn(output)).toEqual([180, 0, 180]);
  await output.keyboard.press("b");
  await soon(() => colorIn(output)).toEqual([0, 0, 0]);
  await Promise.all([osc("blackout", 0), osc("crossfader", 1)]);

  const blue = readFileSync(path("breaks.json"));
  writeFileSync(path("breaks.json"), String(blue).replace('"beat"', '"beet"'));
  await soon(() => textOf(".error")).toContain("breaks.json:1:");
  await soon(() => colorIn(output)).toEqual([0, 0, 260]);
  expect(page.faults.splice(0)).toEqual([expect.stringContaining("500")]);
  writeFileSync(path("breaks.json"), blue);
  await soon(() => textOf(".error")).toBe("");

  const follower = await openApp(browser, url.replace(/#.*/, "#output"));
  await soon(() => colorIn(follower)).toEqual([0, 0, 260]);
  await osc("launch", 1);
  await soon(() => colorIn(follower)).toEqual([260, 0, 0]);
  expect([await handsOn(follower).textOf("body > :not(canvas)"), follower.faults]).toEqual(["", []]);
  await follower.close();
  await output.close();
  await page.bringToFront();
  await page.waitForSelector(".screen #picture");
});

test("a MIDI control is learnt, shows in the next frame, outlives replugging, keeps time, and is saved with the set", async () => {
  const { page, click, midi, scene } = await playSet("midi.json");
  await click("Learn");
  await soon(() => user.textOf('[aria-label="MIDI"]')).toContain("Click a control");
  await page.locator('[data-target="rotation"] .tp-lblv_l').click();
  await midi(0xb0, 21, 5);
  await click("Launch blue");
  await midi(0x99, 36, 100);
  await click("Learn");
  expect(await scene()).toMatchObject({ interior: "red" });

  const next = await page.evaluate(() => {
    window.midi([0xb0, 21, 127]);
    window.midi([0x99, 36, 100]);
    return new Promise((resolve) => window.escapement.on("frame", resolve));
  });
  expect(next).toMatchObject({ rotation: 180, interior: "blue" });
  await page.evaluate(() => window.plug(false));
  await soon(() => user.textOf('[aria-label="MIDI"]')).toContain("No controller");
  await page.evaluate(() => window.plug(true));
  await midi(0xb0, 21, 0);
  await soon(scene).toMatchObject({ rotation: -180 });

  await page.select('select[aria-label="Follow"]', "MIDI clock");
  await page.evaluate(
    (now) => {
      for (let tick = -48; tick < 0; tick++) window.midi([0xf8], now + (tick * 2500) / 140);
    },
    await page.evaluate(() => performance.now()),
  );
  await soon(() => page.$eval('[aria-label="Beats a minute"]', ({ value }) => value)).toBe("140.0");

  await user.press("Control+s");
  await soon(() => JSON.parse(readFileSync(path("midi.json"), "utf8")).mappings).toEqual([
    { target: "rotation", type: "cc", channel: 1, number: 21 },
    { target: "launch/2", type: "note", channel: 10, number: 36 },
  ]);

  // A smoothed knob moves only as frames are drawn.
  await page.locator(".mapping").click();
  await user.type("Smoothing", "0.02");
  await midi(0xb0, 21, 127);
  await soon(scene).toMatchObject({ rotation: 180 });
});

test("the limiter keeps a strobe under the WCAG limit, and can be turned off", async () => {
  const { page, press } = await sharedDesk();
  /** Plays three seconds, and returns the most changes of a tenth in relative luminance within any one second. */
  const changes = () =>
    page.evaluate(async () => {
      const gl = window.escapement.canvas.getContext("webgl2");
      const pixel = new Uint8Array(4);
      const times = [];
      let last = 0;
      const stop = window.escapement.on("frame", () => {
        gl.readPixels(9, 9, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        const light = ((pixel[1] / 255 + 0.055) / 1.055) ** 2.4;
        if (Math.abs(light - last) >= 0.1) times.push(performance.now());
        last = light;
      });
      await window.runFrames(75, 40);
      stop();
      return Math.max(0, ...times.map((from) => times.filter((time) => time >= from && time < from + 1000).length));
    });
  await withFakeClock(page, async () => {
    await press("Digit3");
    expect(await changes()).toBeLessThanOrEqual(6);
    await page.click('[aria-label="Flash limiter"]');
    expect(await changes()).toBeGreaterThan(6);
  });
});

test("scripts reach a performance by its deprecated names too", async () => {
  const { page, press } = await sharedDesk();
  await press("k");
  await page.waitForFunction(() => window.escapement.director.takes.time > 0);
  const seen = await page.evaluate(() => {
    const player = window.escapement;
    const { director } = player;
    director.rig.onAir.isHeld = true;
    const { playing, unrehearsed } = player;
    const { isRecording } = director.takes;
    const facts = { playing, unrehearsed, isRecording, bpm: director.rig.metronome.bpm, bank: director.set.value.bank };
    const { interior } = player.composition.scene;
    player.director = undefined;
    const hasSource = player.frameSource !== undefined;
    player.director = director;
    player.play();
    return { ...facts, interior, duration: player.timeline.duration, hasSource };
  });
  const facts = { playing: false, unrehearsed: 0, isRecording: true, bpm: 90, bank: BANK };
  expect(seen).toEqual({ ...facts, interior: "red", duration: 1, hasSource: false });
});

test("the input drives the picture and gives the tempo, and a take has all that was shown, with the sound", async () => {
  user = listening;
  const { page, osc, press, click } = user;
  await page.bringToFront();
  expect(await page.evaluate(() => window.stream.getAudioTracks()[0].getSettings())).toMatchObject({
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
  });

  await press("k");
  const frames = await page.evaluateHandle(() => {
    const seen = [];
    const { escapement } = window;
    escapement.on(
      "frame",
      (scene) => escapement.frameSource?.takes.isRecording && seen.push([escapement.frameSource.takes.time, scene]),
    );
    return seen;
  });
  for (const message of [
    ["a/reverse"],
    ["bloomRadius", 0.2],
    ["a/speed", 1.7],
    ["autofade"],
    ["c", 0.1, 0.2],
    ["launch", 1],
    ["release"],
    ["blackout"],
    ["blackout"],
  ]) {
    const count = await frames.evaluate((seen) => seen.length);
    await page.waitForFunction((seen, before) => seen.length > before + 12, {}, frames, count);
    await osc(...message);
  }
  await soon(() => page.evaluate(() => window.escapement.frameSource.mixer.metronome.bpm)).toBeCloseTo(100, 0);
  await press("k");
  const shown = await frames.jsonValue();
  const basses = shown.map(([, scene]) => scene.paletteOffset);
  expect(Math.max(...basses)).toBeGreaterThan(0.5);

  await soon(() => readdirSync(path("downloads"))).toEqual([expect.stringMatching(/^take-.*\.zip$/)]);
  for (const [name, bytes] of Object.entries(
    unzipSync(readFileSync(path(`downloads/${readdirSync(path("downloads"))}`))),
  )) {
    const file = path(name.replace(/^[^/]+/, "take"));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, bytes);
  }
  const rendering = succeed(
    "render",
    "take/take.json",
    "--size",
    "64x36",
    "--fps",
    "10",
    "--samples",
    "1",
    "-o",
    "take.webm",
  );
  await click("Open the take");
  await page.waitForSelector('[aria-label^="Keys of mix"]');
  await page.waitForSelector(".waveform");

  const { stdout } = await succeed("eval", "take/take.json", "--at", ...shown.map(([time]) => String(time)));
  const kept = stdout.trim().split("\n").map(JSON.parse);
  const isSame = ({ rotation, paletteOffset, ...rest }, { rotation: a, paletteOffset: b, ...others }) =>
    Math.abs(rotation - a) < 0.02 &&
    Math.abs(paletteOffset - b) < 0.006 &&
    Object.keys(rest).every((name) => String(rest[name]) === String(others[name]));
  // The fader's tolerance may put one frame on the other side of its middle.
  expect(shown.filter(([, scene], index) => !isSame(scene, kept[index])).length).toBeLessThanOrEqual(1);
  const { tracks } = JSON.parse(readFileSync(path("take/take.json"), "utf8")).shots[0];
  expect(tracks.playhead.length).toBeLessThan(6);

  await rendering;
  expect(probe(path("take.webm")).streams[1].codec_name).toBe("opus");
  const sound = new Float32Array(
    new Uint8Array(ffmpeg("-i", path("take.webm"), "-vn", "-ac", "1", "-ar", "1000", "-f", "f32le", "-")).buffer,
  );
  const swingAt = (time) => Math.max(...sound.subarray(Math.max(1000 * time - 60, 0), 1000 * time + 30).map(Math.abs));
  const peaks = shown.filter(
    ([time, { paletteOffset }], index) => time > 0.2 && paletteOffset > (basses[index - 1] || 1) + 0.3,
  );
  expect(Math.max(...peaks.map(([time]) => swingAt(time)))).toBeGreaterThan(0.1);
});

// The checks that each browser must pass. A check throws if it fails, and may return a line of figures.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { psnr } from "../support/compare.js";
import { decodeMono, decodeRgb, ffmpeg, probe } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { waitFor } from "./programs.js";

const SIZE = { width: 320, height: 180 };
/** The sampling of the player's picture at rest. */
const AT_REST = ["--samples", "16", "--no-adaptive"];
/** Shader compilers differ in how they round. */
const LEAST_DECIBELS = 35;
/** The ink of the same letters differs by a sixth between rasterisers. */
const LEAST_DECIBELS_WITH_TITLE = 31;
/** Seconds of the demo: its title, light with stripes, and a transcendental formula. */
const DEMO_TIMES = [3, 18, 27];
const leastDecibelsAt = (time) => (time === DEMO_TIMES[0] ? LEAST_DECIBELS_WITH_TITLE : LEAST_DECIBELS);

function assertSamePicture(name, actual, expected, least = LEAST_DECIBELS) {
  const decibels = psnr(actual, expected);
  const figure = `${name} ${Number.isFinite(decibels) ? `${decibels.toFixed(1)} dB` : "identical"}`;
  assert(decibels > least, `The picture differs from the command's: ${figure}.`);
  return figure;
}

const rootMeanSquare = (samples) => Math.sqrt(samples.reduce((sum, each) => sum + each ** 2, 0) / samples.length);

/** Checks that the page has decoded the demo's sound, and that a click sets the show going. */
async function assertDemoPlays(user) {
  const seconds = await user.evaluate(() => window.escapement.show.sound[0].length / 48_000);
  assert(Math.abs(seconds - 84) < 0.05, `The sound lasts ${seconds} s.`);
  await user.evaluate(() => {
    window.escapement.pause();
    window.escapement.seek(0);
    addEventListener("click", () => window.escapement.play(), { once: true });
  });
  await user.clickAt(100, 100);
  await user.until("the show to advance", () => window.escapement.time > 0.5);
}

async function player(user, { serve, still }) {
  await user.open(await serve("play", "escapement"));
  await user.isolatePicture(SIZE);
  assert.equal(await user.evaluate(() => window.escapement.engine), "gpu");
  await assertDemoPlays(user);
  const figures = [];
  for (const time of DEMO_TIMES) {
    const picture = await user.pictureAt(`player-${time}`, time, SIZE);
    figures.push(
      assertSamePicture(`${time} s`, picture, still("escapement", time, SIZE, ...AT_REST), leastDecibelsAt(time)),
    );
  }
  return figures.join(", ");
}

async function deep(user, { serve, still }) {
  await user.open(await serve("play", "long-way-down"));
  await user.isolatePicture(SIZE);
  return assertSamePicture(
    "12 s",
    await user.pictureAt("deep", 12, SIZE),
    still("long-way-down", 12, SIZE, ...AT_REST),
  );
}

async function studio(user, { path, serve, timeline }) {
  const tracks = { rotation: [{ t: 0, value: 0 }] };
  await user.open(
    await serve("edit", timeline("edited.json", { duration: 10, scene: { zoom: 2, iterations: 40 }, tracks })),
  );
  await user.click(".ruler", 0.5);
  await user.until("the playhead to move", () => window.escapement.time > 4);
  await user.evaluate(() => {
    const { canvas } = window.escapement;
    const { x, y, width, height } = canvas.getBoundingClientRect();
    const wheel = { deltaY: -500, clientX: x + width / 2, clientY: y + height / 2, bubbles: true, cancelable: true };
    canvas.dispatchEvent(new WheelEvent("wheel", wheel));
  });
  await user.press("k");
  const hasZoomKey = () => window.escapement.timeline.tracks.zoom?.length > 0;
  await user.until("a key", hasZoomKey);
  await user.press("Control", "z");
  await user.until("the undo", () => !window.escapement.timeline.tracks.zoom);
  await user.press("Control", "y");
  await user.until("the redo", hasZoomKey);
  await user.press("Control", "s");
  const key = await waitFor("the save", () => JSON.parse(readFileSync(path("edited.json"))).tracks.zoom?.at(-1));
  assert(Math.abs(key.t - 5) < 0.3 && Math.abs(key.value - 2 * Math.E) < 0.05, `Saved ${JSON.stringify(key)}.`);
  await user.until("the picture to refine", () => window.escapement.refined);
  await user.screenshot("studio");
}

/** Whether the middle of a screenshot is close to a colour. */
function isFilledWith({ rgb, width, height }, color) {
  const at = 3 * (width * (height >> 1) + (width >> 1));
  return color.every((byte, channel) => Math.abs(rgb[at + channel] - byte) < 8);
}

async function desk(user, { serve, timeline }) {
  const flat = (interior) =>
    timeline(`${interior}.json`, { duration: 20, scene: { c: [0, 0], zoom: 100, iterations: 1, interior } });
  await user.open(await serve("play", timeline("set.json", { bank: [flat("red"), flat("blue")], size: [160, 90] })));
  await user.until("the desk", () => window.escapement.frameSource && window.escapement.pendingWarmUps === 0);
  await user.press("k");
  await user.press("2");
  await user.until("the second clip", () => window.escapement.scene.interior === "blue");
  await user.press("k");
  const files = unzipSync(readFileSync(await user.downloaded(".zip")));
  const take = Object.entries(files).find(([name]) => name.endsWith("take.json"))[1];
  assert.match(Buffer.from(take).toString(), /blue\.json/);
  await user.screenshot("desk");
  await user.press("o");
  await waitFor("the clip in the output window", async () => {
    const screenshot = await user.screenshotOfPopup();
    return screenshot && isFilledWith(readPng(screenshot), [0, 0, 255]);
  });
}

/** The check of Record for one format. `leastDecibels` allows for the format's own loss. */
function record(format, leastDecibels) {
  return async (user, { path, serve, still, timeline }) => {
    ffmpeg("-f", "lavfi", "-i", "sine=440:d=1", "-c:a", "libvorbis", path("tone.ogg"));
    const file = timeline("turn.json", {
      duration: 1,
      fps: 12,
      size: [SIZE.width, SIZE.height],
      audio: "tone.ogg",
      scene: { c: [-0.4, 0.3], zoom: 1.5, iterations: 40 },
      drivers: { rotation: "90t" },
      titles: [{ text: "Turn" }],
    });
    await user.open(await serve("play", file));
    await user.evaluate(() => window.escapement.pause());
    await user.press("r");
    await user.fill({ ".record [name=format]": format });
    await user.click(".record [type=submit]");
    if (format === "webm" && user.version.startsWith("WebKitGTK")) {
      await assert.rejects(user.downloaded(".webm"), /encoders for WebM do not work/);
      await user.open(await serve("play", file));
      return "refused";
    }
    const clip = await user.downloaded(format === "png" ? ".zip" : `.${format}`);
    await user.screenshot(`record-${format}`);
    const frames =
      format === "png"
        ? Object.values(unzipSync(readFileSync(clip))).map((bytes) => readPng(bytes).rgb)
        : decodeRgb(clip, SIZE.width, SIZE.height);
    assert.equal(frames.length, 12);
    const figure = assertSamePicture("frame 6", frames[6], still(file, 0.5, SIZE), leastDecibels);
    if (format === "png" || format === "gif") return figure;
    const loudness = rootMeanSquare(decodeMono(clip, 48_000)) / rootMeanSquare(decodeMono(path("tone.ogg"), 48_000));
    assert(Math.abs(loudness - 1) < 0.1, `The sound is ${loudness} times as loud as its source.`);
    return `${figure}, ${probe(clip)
      .streams.map(({ codec_name }) => codec_name)
      .join(" and ")}`;
  };
}

async function packed(user, { path, run, still }) {
  run("pack", "escapement", "-o", "demo.html");
  await user.open(pathToFileURL(path("demo.html")).href);
  await user.isolatePicture(SIZE);
  await assertDemoPlays(user);
  const [time] = DEMO_TIMES;
  return assertSamePicture(
    `${time} s`,
    await user.pictureAt("packed", time, SIZE),
    still("escapement", time, SIZE, ...AT_REST),
    leastDecibelsAt(time),
  );
}

export const CHECKS = {
  player,
  deep,
  studio,
  "record-mp4": record("mp4", 27),
  "record-webm": record("webm", 27),
  "record-gif": record("gif", 27),
  "record-png": record("png", 33),
  packed,
  desk,
};

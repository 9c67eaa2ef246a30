import { readdirSync, readFileSync, statSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { largestDifference, lumaOf, meanSquaredError, psnr } from "../support/compare.js";
import { decodeLuma, decodeRgb, probe } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { keys } from "../support/timelines.js";

const { path, succeed, timeline } = workspace({ browser: inSharedBrowser });
const WIDTH = 322;
const HEIGHT = 182;
const MORPH = timeline("morph.json", {
  duration: 3,
  fps: 10,
  size: [WIDTH, HEIGHT],
  scene: { zoom: 1.8, center: [0.2, 0.1] },
  tracks: { c: keys([0, [-0.8, 0.156], "linear"], [3, [0.285, 0.5]]) },
});
/** Matroska's element IDs. */
const CUES_ID = "1c53bb6b";
const CLUSTER_ID = "1f43b675";
const RANGE = ["--from", "0.5", "--to", "2.5"];
const pngFrames = (folder) => readdirSync(path(folder)).map((name) => readPng(path(`${folder}/${name}`)).rgb);
/** The index of the candidate that is most like the frame. */
const nearest = (frame, candidates) => {
  const errors = candidates.map((candidate) => meanSquaredError(frame, candidate));
  return errors.indexOf(Math.min(...errors));
};

let frames;
beforeAll(async () => {
  await succeed("render", MORPH, "-o", "frames/%05d.png", ...RANGE);
  frames = pngFrames("frames");
});

test("frame k of a sequence is the still at from + k/fps, byte for byte", async () => {
  expect(readdirSync(path("frames"))).toEqual(
    Array.from({ length: 20 }, (_, k) => `${String(k).padStart(5, "0")}.png`),
  );
  for (const [k, time] of [
    [0, "0.5"],
    [15, "2"],
  ]) {
    await succeed("still", MORPH, "-o", "still.png", "--at", time);
    expect(largestDifference(readPng(path("still.png")).rgb, frames[k])).toBe(0);
  }
});

describe.each([
  ["mp4", "h264"],
  ["webm", "vp9"],
])("%s", (format, codec) => {
  const clip = `clip.${format}`;
  let log;
  beforeAll(async () => {
    log = await succeed("render", MORPH, "-o", clip, ...RANGE);
  });

  test("has the codec, size, frames, duration and BT.709 tags", () => {
    const { stream, format: container, times } = probe(path(clip));
    expect(stream).toMatchObject({
      codec_name: codec,
      width: WIDTH,
      height: HEIGHT,
      nb_read_frames: "20",
      pix_fmt: "yuv420p",
    });
    expect(stream).toMatchObject({
      color_space: "bt709",
      color_primaries: "bt709",
      color_transfer: "bt709",
      color_range: "tv",
    });
    expect(Number(container.duration)).toBeCloseTo(2, 2);
    expect(times).toEqual(frames.map((_, k) => expect.closeTo(k / 10, 3)));
  });

  test("is seekable: its index is at the front, or it has cues", () => {
    const bytes = readFileSync(path(clip));
    if (format === "mp4") expect(bytes.indexOf("moov")).toSatisfy((at) => at > 0 && at < bytes.indexOf("mdat"));
    else expect(bytes.lastIndexOf(CUES_ID, undefined, "hex")).toBeGreaterThan(bytes.indexOf(CLUSTER_ID, 0, "hex"));
  });

  test("shows each frame in its place", () => {
    const lumas = frames.map(lumaOf);
    const decoded = decodeLuma(path(clip), WIDTH, HEIGHT);
    expect(decoded.map((frame) => nearest(frame, lumas))).toEqual(frames.map((_, k) => k));
    expect(Math.min(...decodeRgb(path(clip), WIDTH, HEIGHT).map((frame, k) => psnr(frame, frames[k])))).toBeGreaterThan(
      24,
    );
  });

  test("reports progress on standard error only", () => {
    expect(log.stdout).toBe("");
    expect(log.stderr).toMatch(/\d+\/20 frames, [\d.]+ fps, \d+:\d\d left/);
  });

  test("gives flat colours back within 4 of 255", async () => {
    const colors = [
      [255, 0, 0],
      [0, 255, 0],
      [0, 0, 255],
      [255, 255, 255],
      [0, 0, 0],
      [200, 120, 40],
      [16, 64, 128],
      [255, 0, 255],
    ];
    const interior = colors.map((color, t) => ({ t: t / 30, value: `rgb(${color})`, ease: "step" }));
    const file = timeline("flat.json", {
      duration: colors.length / 30,
      fps: 30,
      size: [64, 48],
      scene: { c: [0, 0], zoom: 9 },
      tracks: { interior },
    });
    await succeed("render", file, "-o", `flat.${format}`);
    const decoded = decodeRgb(path(`flat.${format}`), 64, 48);
    expect(decoded).toHaveLength(colors.length);
    for (const [k, frame] of decoded.entries())
      expect(
        largestDifference(
          frame,
          frame.map((_, index) => colors[k][index % 3]),
        ),
      ).toBeLessThanOrEqual(4);
  });

  test("is smaller at a lower --quality or --bitrate, and still complete", async () => {
    for (const option of [
      ["--quality", "10"],
      ["--bitrate", "100k"],
    ]) {
      await succeed("render", MORPH, "-o", `small.${format}`, ...RANGE, ...option);
      expect(statSync(path(`small.${format}`)).size).toBeLessThan(statSync(path(clip)).size * 0.7);
      expect(probe(path(`small.${format}`)).stream.nb_read_frames).toBe("20");
    }
  });

  test("keeps time at 29.97 frames a second", async () => {
    await succeed("render", MORPH, "-o", `ntsc.${format}`, "--fps", "30000/1001", "--size", "32x32", "--samples", "1");
    expect(probe(path(`ntsc.${format}`)).times).toEqual(
      Array.from({ length: 90 }, (_, k) => expect.closeTo(k * 0.0333667, 2)),
    );
  });
});

test("WebM takes an odd size as it is", async () => {
  await succeed("render", MORPH, "-o", "odd.webm", "--size", "65x37", "--to", "0.3");
  expect(probe(path("odd.webm")).stream).toMatchObject({ width: 65, height: 37, nb_read_frames: "3" });
});

test("a GIF has each frame in its place, and keeps time where a frame is not a whole hundredth", async () => {
  await succeed("render", MORPH, "-o", "clip.gif", ...RANGE);
  expect(decodeRgb(path("clip.gif"), WIDTH, HEIGHT).map((frame) => nearest(frame, frames))).toEqual(
    frames.map((_, k) => k),
  );
  await succeed("render", MORPH, "-o", "thirty.gif", "--fps", "30", "--size", "32x32");
  expect(probe(path("thirty.gif")).times).toEqual(Array.from({ length: 90 }, (_, k) => expect.closeTo(k / 30, 2)));
});

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { planClip } from "../../src/export/plan/clip.ts";
import { segmentsOf } from "../../src/export/plan/segments.ts";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { ROOT } from "../support/bundle.js";
import { COMMAND, workspace } from "../support/command.js";
import { bandingOf, fractionDiffering, largestDifference } from "../support/compare.js";
import { decodeRgb, decodeRgba, FFMPEG, ffmpeg, probe } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { soon } from "../support/hands.js";
import { LOW_RESOLUTION } from "../support/launch.js";
import { expectComplete, longClip, OPTIONS } from "../support/long-clip.js";
import { openSharedApp } from "../support/shared-browser.js";
import { keys, timelineOf } from "../support/timelines.js";

const space = workspace({ browser: inSharedBrowser, env: { ESCAPEMENT_FFMPEG: FFMPEG } });
const { path, run, serve, succeed, timeline } = space;
const encoders = String(ffmpeg("-encoders"));

const SCENE = { c: [-0.1, 0.1], zoom: 1.5, palette: ["#e08020"], interior: "#2060c0", iterations: 40 };
const DISC = timeline("disc.json", { fps: 2, size: [64, 48], scene: SCENE });
/** The indices of a pixel outside the set, and of a pixel inside. */
const CORNER = 0;
const MIDDLE = 24 * 64 + 32;
const pixelAt = (bytes, pixel, channels = 3) => [...bytes.subarray(channels * pixel, channels * (pixel + 1))];

test.for([
  ["av1", "webm", "libsvtav1", { codec_name: "av1" }],
  ["x264", "mp4", "libx264", { codec_name: "h264", color_space: "bt709" }],
  ["hevc", "mp4", "libx265", { codec_name: "hevc", pix_fmt: "yuv420p10le", color_space: "bt709" }],
  ["prores", "mov", "prores_ks", { codec_name: "prores", pix_fmt: "yuv422p10le", color_space: "bt709" }],
  ["hap", "mov", " hap ", { codec_tag_string: "Hap1" }],
  ["hapq", "mov", " hap ", { codec_tag_string: "HapY" }],
  ["h264", "mkv", "", { codec_name: "h264", color_space: "bt709" }],
  ["prores", "mkv", "prores_ks", { codec_name: "prores", color_space: "bt709" }],
])(
  "--codec %s in .%s has the picture's colours, and embeds the timeline",
  async ([codec, format, encoder, expectedStream], { skip }) => {
    skip(!encoders.includes(encoder), "this ffmpeg lacks the codec");
    const output = `é #1/${codec}.${format}`;
    await succeed("render", DISC, "-o", output, "--codec", codec);
    expect(probe(path(output)).stream).toMatchObject({ ...expectedStream, nb_read_frames: "2" });
    const [frame] = decodeRgb(path(output), 64, 48);
    expect(
      largestDifference([...pixelAt(frame, CORNER), ...pixelAt(frame, MIDDLE)], [224, 128, 32, 32, 96, 192]),
    ).toBeLessThanOrEqual(5);
    const { stdout, stderr } = await succeed("eval", output);
    expect([JSON.parse(stdout), stderr]).toMatchObject([SCENE, ""]);
  },
);

test.for([
  ["long #2.mp4", "x264", []],
  ["ffmpeg.mkv", "x264", ["--size", "64x36"]],
  ["browser.mkv", "h264", ["--size", "64x36"]],
])("the segments of %s join at even times, with the sound in step", async ([output, codec, options]) => {
  await succeed("render", longClip(space), "-o", output, "--codec", codec, ...OPTIONS, ...options);
  expectComplete(path(output));
});

test("a GIF of several segments has each frame with its own colours", async () => {
  const file = timeline("hues.json", {
    duration: 3,
    fps: 10,
    size: [400, 400],
    scene: { c: [9, 9], iterations: 90_000 },
    tracks: { palette: keys([0, ["red"], "step"], [1.2, ["blue"]]) },
  });
  await succeed("render", file, "-o", "hues.gif", "--samples", "1", "--segment-frames", "12");
  expect(decodeRgb(path("hues.gif"), 400, 400).map(([red]) => red > 128)).toEqual(
    Array.from({ length: 30 }, (_, frame) => frame < 12),
  );
});

test("-o - writes only Y4M to standard output, and the manual's line for ffmpeg keeps its colours", () => {
  const manual = readFileSync(join(ROOT, "docs", "delivery.md"), "utf8");
  const [, renderWords, ffmpegWords] = /(render show\.json -o -) \| ffmpeg (.+)/.exec(manual);
  timeline("show.json", { fps: 2, size: [64, 48], scene: { ...SCENE, palette: ["#20c040"] } });
  const cwd = path(".");
  const y4m = execFileSync(process.execPath, [COMMAND, ...renderWords.split(" ")], { cwd, stdio: "pipe" });
  expect(y4m.length - y4m.indexOf("\n") - 1).toBe(2 * ("FRAME\n".length + 1.5 * 64 * 48));
  execFileSync(FFMPEG, ffmpegWords.split(" "), { cwd, input: y4m, stdio: "pipe" });
  const output = path(ffmpegWords.split(" ").at(-1));
  expect(probe(output).stream).toMatchObject({ color_space: "bt709", nb_read_frames: "2", r_frame_rate: "2/1" });
  expect(largestDifference(pixelAt(decodeRgb(output, 64, 48)[0], CORNER), [32, 192, 64])).toBeLessThanOrEqual(4);
});

test("Y4M may have odd sides", async () => {
  await succeed("render", DISC, "-o", "odd.y4m", "--size", "63x47");
  expect(probe(path("odd.y4m")).stream).toMatchObject({ width: 63, height: 47, nb_read_frames: "2" });
  const rgb = ffmpeg("-colorspace", "bt709", "-i", path("odd.y4m"), "-f", "rawvideo", "-pix_fmt", "rgb24", "-");
  expect(largestDifference(pixelAt(rgb, 64), [224, 128, 32])).toBeLessThanOrEqual(4);
});

test.for([
  ["still", "disc.jpg", "disc.jpg", [], { codec_name: "mjpeg", width: 64 }],
  ["still", "tiled.jpeg", "tiled.jpeg", ["--size", "8194x2", "--quality", "100"], { pix_fmt: "yuvj444p", width: 8194 }],
  ["render", "frames/%d.webp", "frames/1.webp", [], { codec_name: "webp", width: 64 }],
])("%s to %s has the picture's colours, and embeds the timeline", async ([command, output, file, options, stream]) => {
  await succeed(command, DISC, "-o", output, ...options);
  expect(probe(path(file)).stream).toMatchObject(stream);
  const rgb = ffmpeg("-i", path(file), "-f", "rawvideo", "-pix_fmt", "rgb24", "-");
  expect(largestDifference(pixelAt(rgb, CORNER), [224, 128, 32])).toBeLessThanOrEqual(3);
  expect(JSON.parse((await succeed("eval", file)).stdout)).toMatchObject(SCENE);
});

test("a GIF of a dark gradient has no bands", async () => {
  const file = timeline("dusk.json", {
    fps: 1,
    size: [128, 72],
    scene: { c: [0.4, 0.3], zoom: 0.5, palette: ["#080410", "#301858", "#805030"], vignette: 0.8 },
  });
  await succeed("render", file, "-o", "dusk.gif");
  await succeed("still", file, "-o", "dusk.png");
  const [gif] = decodeRgb(path("dusk.gif"), 128, 72);
  expect(bandingOf(gif, readPng(path("dusk.png")).rgb, 128)).toBeLessThan(0.4);
});

test.for([
  ["still", "clear.png", "interior", ""],
  ["still", "clear.webp", "exterior", ""],
  ["render", "clear.webm", "interior", ""],
  ["render", "clear.mov", "exterior", "prores"],
  ["render", "hap.mov", "interior", "hap"],
])("%s to %s leaves the %s clear, with no dark fringe", async ([command, output, part, codec], { skip }) => {
  skip(!encoders.includes(` ${codec}`), "this ffmpeg lacks the codec");
  await succeed(
    command,
    DISC,
    "-o",
    output,
    "--transparent",
    part,
    "--samples",
    "16",
    ...(command === "render" ? ["--segment-frames", "1"] : []),
    ...(codec ? ["--codec", codec] : []),
  );
  const rgba = decodeRgba(path(output), 64, 48).at(-1);
  const { solid, clear, color } =
    part === "interior"
      ? { solid: CORNER, clear: MIDDLE, color: [224, 128, 32] }
      : { solid: MIDDLE, clear: CORNER, color: [32, 96, 192] };
  expect([pixelAt(rgba, solid, 4)[3], pixelAt(rgba, clear, 4)[3]]).toEqual([255, 0]);
  const edge = Array.from({ length: 64 * 48 }, (_, pixel) => pixelAt(rgba, pixel, 4)).filter(
    ([, , , alpha]) => alpha > 120 && alpha < 240,
  );
  expect(edge.length).toBeGreaterThan(20);
  for (const pixel of edge) expect(largestDifference(pixel.slice(0, 3), color)).toBeLessThan(16);
});

test("a still in tiles has no seams, with effects, a wipe and a title across them", async () => {
  const scene = {
    zoom: 6,
    iterations: 60,
    bloom: 1,
    aberration: 0.3,
    vignette: 0.7,
    grain: 0.2,
    scanlines: 0.3,
    scanlineCount: 40,
  };
  const shots = [{ t: 0 }, { t: 0.1, transition: "wipe", scene: { palette: "neon", mirror: 1 } }];
  const file = timeline("wide.json", {
    scene,
    shots,
    titles: [{ text: "No seam", size: 0.5, position: [0.5, 0.85], shadow: 1 }],
  });
  // A width of 8192 is drawn whole. One more pixel on each side forces tiles, and gives nearly the same picture.
  for (const width of [8192, 8194])
    await succeed("still", file, "--at", "0.6", "-o", `${width}.png`, "--size", `${width}x560`, "--samples", "1");
  const whole = readPng(path("8192.png"));
  const tiled = readPng(path("8194.png"));
  /** The mean difference between neighbours across a line, which starts at [left, top] and has the normal [right, down]. */
  const meanStep = ({ rgb, width }, [left, top], [right, down], length) => {
    let sum = 0;
    for (let along = 0; along < length; along++) {
      const pixel = (top + along * right) * width + left + along * down;
      sum += largestDifference(pixelAt(rgb, pixel), pixelAt(rgb, pixel - right - down * width));
    }
    return sum / length;
  };
  expect(meanStep(tiled, [4096, 0], [1, 0], 560)).toBeLessThan(1.3 * meanStep(whole, [4095, 0], [1, 0], 560) + 0.5);
  expect(meanStep(tiled, [0, 512], [0, 1], 8192)).toBeLessThan(1.1 * meanStep(whole, [0, 512], [0, 1], 8192) + 0.2);
  const middle = ({ rgb, width }) =>
    Array.from({ length: 560 }, (_, row) => [
      ...rgb.subarray(3 * (width * (row + 0.5) - 200), 3 * (width * (row + 0.5) + 200)),
    ]).flat();
  expect(fractionDiffering(middle(tiled), middle(whole), 24)).toBeLessThan(0.1);
});

test("a picture embeds its timeline, with overrides and included files but no local path, for any command and the page", async () => {
  mkdirSync(path("private"));
  timeline("private/inner.json", { scene: { center: ["0.1000000000000000000001", 0] }, drivers: { zoom: "3" } });
  const shots = [{ t: 0, file: path("private/inner.json") }];
  writeFileSync(
    path("outer.json"),
    `// in ${path(".")}\n${JSON.stringify({ version: 1, duration: 1, title: "Ünï", size: [16, 16], shots })}`,
  );
  await succeed("still", "outer.json", "-o", "embedded.png", "--set", "zoom=7");
  await succeed("still", "outer.json", "-o", "bare.png", "--no-metadata");
  expect(readFileSync(path("embedded.png"), "latin1")).not.toMatch(/private|escapement-test/);
  expect(decode(readFileSync(path("embedded.png")), { checkCrc: true }).width).toBe(16);
  const scene = JSON.parse((await succeed("eval", "outer.json", "--set", "zoom=7")).stdout);
  expect(JSON.parse((await succeed("eval", "embedded.png")).stdout)).toEqual(scene);
  expect((await run("eval", "bare.png")).stderr).toContain("carries no timeline");

  await succeed("render", DISC, "-o", "disc.mp4");
  const page = await openSharedApp(await serve("embedded.png"), LOW_RESOLUTION);
  expect(await page.evaluate(() => window.escapement.scene)).toEqual(scene);
  await (await page.$("input[type=file]")).uploadFile(path("disc.mp4"));
  await soon(() => page.evaluate(() => window.escapement.scene)).toMatchObject(SCENE);
});

test("segments cover a clip, and a dive's hold four doublings each", () => {
  const dive = timelineOf({
    scene: { mode: "mandelbrot" },
    tracks: { zoom: keys([0, 2 ** 45, "linear"], [10, 2 ** 65]) },
  });
  const clip = planClip(
    dive,
    { format: "mp4", size: dive.size, fps: 60, from: 0, to: 10, samples: 4, quality: 75 },
    () => undefined,
  );
  const segments = segmentsOf(clip);
  expect(segments.map(({ frames }) => Math.round(frames / 30))).toEqual([4, 4, 4, 4, 4]);
  expect(segments.reduce((end, { first, frames }) => (first === end ? end + frames : Number.NaN), 0)).toBe(600);
});

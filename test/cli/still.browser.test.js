import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { locateBrowser } from "../../src/cli/browser/locate.ts";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { lumaOf, psnr } from "../support/compare.js";
import { decodeLuma, FFMPEG } from "../support/ffmpeg.js";
import { readNpy, readPng } from "../support/files.js";
import { NO_WEBGL } from "../support/launch.js";
import { fractionCorrect, referenceCase } from "../support/reference.js";
import { keys } from "../support/timelines.js";

const { path, start, succeed, timeline } = workspace({ browser: inSharedBrowser });
// One reference case for each kind of data. test/gpu/reference.browser.test.js has all the cases.
const CASES = ["core-rotated-portrait.json", "core-smooth.json", "formula-distance.json"];

describe.each(["auto", "swiftshader", "cpu"])("on %s", (engine) => {
  test.each(CASES)("%s matches arbitrary precision", async (name) => {
    const reference = referenceCase(name);
    const { data, size } = reference;
    await succeed(
      "still",
      timeline(name, reference.timeline),
      "-o",
      "out.npy",
      "--size",
      size.join("x"),
      "--data",
      data,
      "--engine",
      engine,
    );
    const { header, values } = readNpy(path("out.npy"));
    expect(header).toContain(
      `'descr': '${data === "count" ? "<i4" : "<f8"}', 'fortran_order': False, 'shape': (${size[1]}, ${size[0]})`,
    );
    expect(header.length % 64).toBe(0);
    expect(fractionCorrect(reference, values)).toBeGreaterThanOrEqual(0.98);
  });
});

test("CSV has a line for each row, top first", async () => {
  // With c = 0 the orbits of 1.5i, 0.5i and −0.5i are squared: the first passes 2 in one step, and the others never.
  const file = timeline("disc.json", { scene: { c: [0, 0], center: [0, 0.5], zoom: 4, bailout: 2 } });
  await succeed("still", file, "-o", "out.csv", "--size", "1x3", "--data", "count");
  expect(readFileSync(path("out.csv"), "utf8")).toBe("1\n-1\n-1\n");
});

test("a PNG is the right way up, at the time asked for, with --set over the track", async () => {
  const tracks = { interior: keys([0, "red"], [1, "blue"]), palette: keys([0, "ember"]) };
  const file = timeline("up.json", { scene: { c: [0, 0], center: [0, 1], zoom: 4 }, tracks });
  await succeed("still", file, "-o", "made/up.png", "--size", "3x9", "--at", "0:01", "--set", "palette=[white]");
  const { width, height, rgb } = readPng(path("made/up.png"));
  expect([width, height, [...rgb.slice(0, 3)], [...rgb.slice(-3)]]).toEqual([3, 9, [255, 255, 255], [0, 0, 255]]);
});

test("the CPU engine needs no browser for a still, and draws the GPU's picture", async () => {
  const file = timeline("lit.json", { size: [161, 90], scene: { preset: "quintic", light: 1, iterations: 40 } });
  await succeed("still", file, "-o", "gpu.png");
  const env = { ESCAPEMENT_BROWSER: path("no-such-browser") };
  const { code, stderr } = await start(["still", file, "-o", "cpu.png", "--engine", "cpu"], { env }).finished;
  expect([code, stderr]).toEqual([0, ""]);
  const [gpu, cpu] = ["gpu.png", "cpu.png"].map((name) => lumaOf(readPng(path(name)).rgb));
  expect(psnr(gpu, cpu)).toBeGreaterThan(45);
});

test("the CPU engine's video has the GPU's colours", async () => {
  const file = timeline("clip.json", {
    duration: 0.05,
    size: [162, 90],
    scene: { zoom: 1.5, palette: "spectrum", iterations: 30 },
  });
  const decoded = [];
  for (const engine of ["auto", "cpu"]) {
    await succeed("render", file, "-o", `${engine}.webm`, "--engine", engine, "--quality", "100");
    decoded.push(execFileSync(FFMPEG, ["-v", "error", "-i", path(`${engine}.webm`), "-f", "rawvideo", "-"]));
  }
  expect(decoded[1]).toHaveLength(3 * 162 * 90 * 1.5);
  expect(psnr(...decoded)).toBeGreaterThan(45);
});

test.runIf(process.platform !== "win32")(
  "auto falls back to the CPU, saying so, in a browser without WebGL2",
  async () => {
    const browser = await locateBrowser();
    writeFileSync(path("plain-browser"), `#!/bin/sh\nexec "${browser.path}" "$@" ${NO_WEBGL.join(" ")}\n`, {
      mode: 0o755,
    });
    const env = { ...browser.env, ESCAPEMENT_BROWSER: path("plain-browser") };
    const file = timeline("small.json", { duration: 0.05, size: [32, 18] });
    for (const args of [
      ["still", file, "-o", "fallback.png"],
      ["render", file, "-o", "fallback/%d.png"],
    ]) {
      const { code, stderr } = await start(args, { env }).finished;
      expect([code, stderr]).toEqual([0, expect.stringContaining("no WebGL2, so the CPU is drawing")]);
    }
    expect(readPng(path("fallback/0.png")).rgb).toEqual(readPng(path("fallback.png")).rgb);
  },
);

test("doctor names the browser, the renderer and the codecs, and how to go faster", async () => {
  const { stdout } = await succeed("doctor", "--engine", "swiftshader");
  expect(stdout).toMatch(
    /Browser .+\n[\s\S]*WebGL2 .*SwiftShader.*\nCodecs .*H\.264.*VP9.*yes\nffmpeg .+\nSpeed .*(llvmpipe|GPU)/,
  );
});

test.runIf(process.platform === "linux" && process.arch === "x64").each(["mp4", "webm"])(
  "the provided browser records good %s with nothing on the PATH",
  async (format) => {
    const env = { ESCAPEMENT_BROWSER: "provided", ESCAPEMENT_CACHE: path("cache"), PATH: "" };
    const file = timeline("any.json", { duration: 0.1, size: [160, 90], scene: { zoom: 2 } });
    for (const args of [
      ["render", file, "-o", `any.${format}`],
      ["still", file, "-o", "any.png"],
    ]) {
      const { code, stderr } = await start(args, { env }).finished;
      expect(code, stderr).toBe(0);
    }
    const frames = decodeLuma(path(`any.${format}`), 160, 90);
    expect(frames).toHaveLength(6);
    expect(psnr(frames[5], lumaOf(readPng(path("any.png")).rgb))).toBeGreaterThan(35);
  },
);

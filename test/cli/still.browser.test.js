import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/bundle.js";
import { workspace } from "../support/command.js";
import { decibels, decodeLuma, lumaOf, meanSquaredError } from "../support/ffmpeg.js";
import { readNpy, readPng } from "../support/files.js";
import { keys } from "../support/timelines.js";

const { path, start, succeed, timeline } = workspace();
const REFERENCE = join(ROOT, "test", "reference");
const CASES = readdirSync(REFERENCE).filter((name) => name.endsWith(".json"));

describe.each(["auto", "swiftshader"])("on %s", (engine) => {
  test.each(CASES)("%s matches arbitrary precision", async (name) => {
    const { data, size, samples, ...reference } = JSON.parse(readFileSync(join(REFERENCE, name), "utf8"));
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
    const right = samples.filter(
      ([x, y, low, high]) => values[y * size[0] + x] >= low && values[y * size[0] + x] <= high,
    );
    expect(right.length / samples.length).toBeGreaterThanOrEqual(0.98);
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

test("doctor names the browser, the renderer and the codecs, and how to go faster", async () => {
  const { stdout } = await succeed("doctor", "--engine", "swiftshader");
  expect(stdout).toMatch(
    /Browser .+\n[\s\S]*WebGL2 .*SwiftShader.*\nCodecs .*H\.264.*VP9.*yes\nSpeed .*(llvmpipe|GPU)/,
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
    expect(decibels(meanSquaredError(frames[5], lumaOf(readPng(path("any.png")).rgb)))).toBeGreaterThan(35);
  },
);

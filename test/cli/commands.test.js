import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { usualPlaces } from "../../src/cli/browser/locate.ts";
import { withFile } from "../../src/cli/file-errors.ts";
import { workspace } from "../support/command.js";
import { keys, SHIPPED } from "../support/timelines.js";

const { path, run, start, succeed, timeline } = workspace();
const DIGITS = `-0.${"7436438870".repeat(30)}1`;
const SHOW = timeline("show.json", {
  duration: 4,
  bpm: 120,
  scene: { center: [DIGITS, 0] },
  tracks: { zoom: keys([0, 1, "linear"], [4, "1e2000"]) },
});
writeFileSync(path("bad.json"), '{ "version": 1, "duration": 1,\n  "scene": { "zom": 2 } }');
mkdirSync(path("folder.mp4"));

test("eval prints a line for each time, with every digit", async () => {
  const { stdout } = await succeed("eval", SHOW, "--at", "0", "4b", "--at", "0:04", "--set", "mode=mandelbrot");
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([1, "1e1000", "1e2000"].map((zoom) => ({ zoom, center: [DIGITS, 0], mode: "mandelbrot" })));
});

test("check passes the shipped timelines, and names each error of others", async () => {
  expect((await run("check", ...SHIPPED)).code).toBe(0);
  expect(await run("check", "bad.json", SHOW, "none.json")).toEqual({
    code: 1,
    stdout: "show.json: ok\n",
    stderr:
      'bad.json:2:14: "zom" is not a parameter. Did you mean "zoom"?\nCannot read none.json: there is no such file or folder. Check the path.\n',
  });
});

test.each([
  ["render show.json -o a.mp4 --size 641x360", /even width and height.*642x360/],
  ["render show.json -o a.avi", /\.mp4, \.webm, \.mkv, \.gif, \.png, \.jpg, \.jpeg, \.webp, \.mov or \.y4m/],
  ["render show.json -o a.png --set zoom=1", /frames\/%05d\.png/],
  ["render show.json -o folder.mp4 --set zoom=1", /it is a folder/],
  ["render show.json -o a.mp4 --from 3 --to 2", /no frame from 3 s to 2 s/],
  ["render show.json -o a.mp4 --from soon", /^--from: "soon" is not a time/],
  ["render show.json -o a.mp4 --size big", /^--size must be/],
  ["render show.json -o a.mp4 --samples 0", /^--samples must be a whole number from 1/],
  ["render show.json -o a.mp4 --bitrate 40", /^--bitrate must be/],
  ["render show.json -o a.mp4 --set zom=2", /^--set: "zom" is not a parameter/],
  ["render bad.json -o a.mp4", /^bad\.json:2:14: /],
  ["still show.json -o a.npy", /add --data/],
  ["still show.json -o a.png --data count", /\.npy or \.csv/],
  ["play bad.json --no-open", /^bad\.json:2:14: /],
])("%s fails with one line", async (line, message) => {
  const { code, stdout, stderr } = await run(...line.split(" "));
  expect({ code, stdout, lines: stderr.trim().split("\n") }).toEqual({
    code: 1,
    stdout: "",
    lines: [expect.stringMatching(message)],
  });
});

test("a browser that is not there is named", async () => {
  const { stderr } = await start(["still", SHOW, "-o", "a.png"], { env: { ESCAPEMENT_BROWSER: path("nothing") } })
    .finished;
  expect(stderr).toMatch(/^ESCAPEMENT_BROWSER names .*nothing, which is not a program/);
});

test("a full disk is reported in plain words", async () => {
  const full = () => Promise.reject(Object.assign(new Error("write"), { code: "ENOSPC" }));
  await expect(withFile("write", "a.mp4", full)).rejects.toThrow("Cannot write a.mp4: the disk is full.");
});

test.each([
  ["linux", { PATH: "/snap/bin" }, "/snap/bin/chromium"],
  ["darwin", {}, "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"],
  ["win32", { "PROGRAMFILES(X86)": "C:\\P" }, "C:\\P\\Microsoft\\Edge\\Application\\msedge.exe"],
])("on %s the command looks where browsers are installed", (platform, env, place) =>
  expect(usualPlaces(platform, env)).toContain(place),
);

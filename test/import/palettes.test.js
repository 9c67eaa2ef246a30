import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { keys } from "../support/timelines.js";
import { imported, SAMPLES } from "./samples.js";

const { path, run, succeed, timeline } = workspace();
const paletteOf = async (...args) => (await imported(...args)).scene.palette;

test("each format's channels and positions are read as its own program reads them", async () => {
  expect(await paletteOf("fire.map")).toEqual(["#000000", "#ff8000", "#ffffff", "#000000"]);
  expect(await paletteOf("spots.par")).toEqual(["#000000", "#808080", "#ffffff", "#000000"]);
  expect((await imported("fire.kfp")).scene).toMatchObject({
    palette: ["#0000ff", "#ff8000", "#0000ff"],
    center: [0, 0],
  });
  expect(await paletteOf("fires.ugr")).toEqual([
    { at: 0, color: "#ff0000" },
    { at: 0.25, color: "#0000ff" },
    { at: 1, color: "#ff0000" },
  ]);
  expect(await paletteOf("fires.ugr", undefined, { entry: "late" })).toContainEqual({ at: 0.75, color: "#00ff00" });
  // The colour is half way at a segment's midpoint, and the anticlockwise hue from red to blue passes through green.
  expect(await paletteOf("fire.ggr")).toEqual(
    expect.arrayContaining([
      { at: 0.125, color: "#800000" },
      { at: 0.75, color: "#00ff00" },
      { at: 1, color: "#0000ff" },
    ]),
  );
});

test("a timeline's palette names a file, in its scene or in a key", async () => {
  for (const name of ["fire.map", "fires.ugr"]) writeFileSync(path(`a #${name.toUpperCase()}`), SAMPLES[name]);
  const file = timeline("show.json", {
    duration: 3,
    scene: { palette: "a #FIRE.MAP" },
    shots: [{ t: 1, tracks: { palette: keys([0, "a #FIRES.UGR#Café"], [1, "gray"]) } }],
  });
  const { stdout } = await succeed("eval", file, "--at", "0", "1");
  const palettes = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).palette);
  expect(palettes).toEqual([await paletteOf("fire.map"), await paletteOf("fires.ugr")]);
});

test.each([
  ["many.ugr", /show\.json:1:\d+: many\.ugr: It has 2 entries.*"#"/],
  ["many.ugr#lat", /Did you mean "late"/],
  ["lost.map", /show\.json:1:\d+: .*lost\.map/],
  ["notes.map", /notes\.map: Line 1 must begin with red/],
  ["http://127.0.0.1/a.map", /Cannot read/],
])("the palette %s is refused with its line and column", async (palette, cause) => {
  writeFileSync(path("many.ugr"), SAMPLES["fires.ugr"]);
  writeFileSync(path("notes.map"), "private");
  const { code, stdout, stderr } = await run("check", timeline("show.json", { scene: { palette } }));
  expect([code, stdout + stderr]).toEqual([1, expect.stringMatching(cause)]);
});

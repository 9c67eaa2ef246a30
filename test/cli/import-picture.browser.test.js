import { writeFileSync } from "node:fs";
import { encode } from "fast-png";
import { expect, test } from "vitest";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";

const { path, run, succeed } = workspace({ browser: inSharedBrowser });
const pngOf = (...pixels) => encode({ width: pixels.length, height: 1, data: Uint8Array.from(pixels.flat()) });

test("import makes a timeline with a picture's colours", async () => {
  writeFileSync(path("flag.PNG"), pngOf([0, 0, 96, 255], [255, 224, 0, 255], [255, 0, 0, 0]));
  const { title, scene } = JSON.parse((await succeed("import", "flag.PNG")).stdout);
  expect([title, ...scene.palette.map(({ color }) => color)]).toEqual(["flag", "#000060", "#ffe000", "#000060"]);
});

test.each([
  ["clear.png", pngOf([255, 0, 0, 0]), "clear.png is wholly transparent"],
  ["cut.png", pngOf([255, 0, 0, 255]).slice(0, 30), "cut.png cannot be decoded"],
])("import says why %s has no palette", async (name, bytes, message) => {
  writeFileSync(path(name), bytes);
  expect(await run("import", name)).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining(message) });
});

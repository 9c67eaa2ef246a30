import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { encode } from "fast-png";
import { beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";

const { path, start } = workspace();
const FIRST = '{ "version": 1, "duration": 1 }';
const IMAGE = encode({ width: 1, height: 1, data: new Uint8Array(4) });
const showing = (image) => JSON.stringify({ version: 1, duration: 1, titles: [{ image }] });
const saved = () => readFileSync(path("show.json"), "utf8");

let url;
beforeAll(async () => {
  writeFileSync(path("show.json"), FIRST);
  url = new URL(await start(["edit", "show.json", "--port", "0", "--no-open"]).printed("stdout", /http:\S+/));
});

async function save(text, { key = /key=(\w+)/.exec(url.hash)[1], expected = saved(), files = {}, origin } = {}) {
  const body = new FormData();
  body.set("text", new Blob([text]));
  body.set("expected", new Blob([expected]));
  for (const [name, bytes] of Object.entries(files)) body.set(`asset ${encodeURIComponent(name)}`, new Blob([bytes]));
  const headers = { authorization: `Bearer ${key}`, ...(origin && { origin }) };
  const response = await fetch(new URL("timeline.json", url), { method: "PUT", body, headers });
  return response.ok ? "saved" : response.text();
}

test.each([
  ["without the key", FIRST.replace("1 }", "2 }"), { key: "0".repeat(32) }, "Only the page"],
  ["from another site", FIRST.replace("1 }", "2 }"), { origin: "http://other.example" }, "only its own page"],
  ["over a change that it has not seen", FIRST.replace("1 }", "2 }"), { expected: "{}" }, "changed on disk"],
  ["what is not a timeline", "rm -r", {}, "show.json:1"],
  ["a file in another folder", showing("../logo.png"), { files: { "../logo.png": IMAGE } }, "plain name"],
  ["a file with another ending", showing("logo.sh"), { files: { "logo.sh": IMAGE } }, "plain name"],
  ["a file that is not what it claims", showing("logo.png"), { files: { "logo.png": "echo" } }, "logo.png"],
])("nothing is saved: %s", async (_, text, options, cause) => {
  expect(await save(text, options)).toContain(cause);
  expect(saved()).toBe(FIRST);
  for (const name of Object.keys(options.files ?? {})) expect(existsSync(path(name))).toBe(false);
});

test("the server saves the files that the timeline names and no others, and never over another file", async () => {
  expect(await save(showing("logo.png"), { files: { "logo.png": IMAGE, "other.png": IMAGE } })).toBe("saved");
  expect([saved(), existsSync(path("logo.png")), existsSync(path("other.png"))]).toEqual([
    showing("logo.png"),
    true,
    false,
  ]);
  writeFileSync(path("mine.png"), "mine");
  expect(await save(showing("mine.png"), { files: { "mine.png": IMAGE } })).toContain("Another mine.png");
  expect(readFileSync(path("mine.png"), "utf8")).toBe("mine");
});

import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Shelf } from "../../src/cli/render/shelf.ts";
import { workspace } from "../support/command.js";

const { path } = workspace();
const SEGMENTS = [0, 10, 20].map((first) => ({ first, frames: 10 }));

async function openShelf(name) {
  const shelf = new Shelf(path(name), name, "0123456789abcdef");
  await shelf.open(SEGMENTS);
  const ends = {};
  const coming = shelf.asTheyCome(SEGMENTS, new Promise((finish, fail) => Object.assign(ends, { finish, fail })));
  const keep = (segment) => {
    const made = shelf.newPath();
    writeFileSync(made, `from ${segment.first}`);
    return shelf.keep(made, { ...segment, digest: "", encoding: "same", luminances: "" });
  };
  const read = async () => readFileSync(shelf.pathOf((await coming.next()).value), "utf8");
  return { ...ends, coming, keep, read, close: () => shelf.close(true) };
}

test("segments that land in any order can be read in order, before the last is made", async () => {
  const { keep, read, finish, coming, close } = await openShelf("ordered.mp4");
  const first = read();
  await keep(SEGMENTS[1]);
  await keep(SEGMENTS[0]);
  expect([await first, await read()]).toEqual(["from 0", "from 10"]);
  const [, last] = await Promise.all([keep(SEGMENTS[2]), read()]);
  expect(last).toBe("from 20");
  finish();
  expect((await coming.next()).done).toBe(true);
  await close();
});

test("the wait for a segment ends when making fails", async () => {
  const { read, fail, close } = await openShelf("failed.mp4");
  const waiting = read();
  fail(new Error("The browser died."));
  await expect(waiting).rejects.toThrow("The browser died.");
  await close();
});

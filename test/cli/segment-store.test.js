import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SegmentStore } from "../../src/cli/render/segment-store.ts";
import { workspace } from "../support/command.js";

const { path } = workspace();
const SEGMENTS = [0, 10, 20].map((first) => ({ first, frames: 10 }));

async function openStore(name) {
  const store = new SegmentStore(path(name), name, "0123456789abcdef");
  await store.open(SEGMENTS);
  const ends = {};
  const ready = store.whenReady(SEGMENTS, new Promise((finish, fail) => Object.assign(ends, { finish, fail })));
  const add = (segment) => {
    const file = store.temporaryPath();
    writeFileSync(file, `from ${segment.first}`);
    return store.add(file, { ...segment, digest: "", encoding: "same", luminances: "" });
  };
  const read = async () => readFileSync(store.pathOf((await ready.next()).value), "utf8");
  return { ...ends, ready, add, read, close: () => store.close(true) };
}

test("segments that are added in any order can be read in order, before the last is rendered", async () => {
  const { add, read, finish, ready, close } = await openStore("ordered.mp4");
  const first = read();
  await add(SEGMENTS[1]);
  await add(SEGMENTS[0]);
  expect([await first, await read()]).toEqual(["from 0", "from 10"]);
  const [, last] = await Promise.all([add(SEGMENTS[2]), read()]);
  expect(last).toBe("from 20");
  finish();
  expect((await ready.next()).done).toBe(true);
  await close();
});

test("the wait for a segment ends when rendering fails", async () => {
  const { read, fail, close } = await openStore("failed.mp4");
  const waiting = read();
  fail(new Error("The browser died."));
  await expect(waiting).rejects.toThrow("The browser died.");
  await close();
});

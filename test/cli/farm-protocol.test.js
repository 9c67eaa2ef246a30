import { expect, test } from "vitest";
import { decodeChunk, decodeReply, encodeChunk, encodeReply, redisKeysOf } from "../../src/cli/farm/protocol.ts";

const UPLOAD = "3b241101-e2bb-4255-8caf-4136c566a962";

test("the keys in Redis have their fixed names", () => {
  const { job, alive, chunks, reply } = redisKeysOf("id");
  expect([job, alive, chunks, reply("upload")]).toEqual([
    "escapement:id:order",
    "escapement:id:alive",
    "escapement:id:inbox",
    "escapement:id:reply:upload",
  ]);
});

test("a chunk is a line of JSON and then its bytes", () => {
  const manifest = { first: 0, frames: 2, digest: "d", encoding: "vp9", luminances: "" };
  const chunk = { upload: UPLOAD, worker: "w", position: 7, manifest, bytes: Buffer.from("a\nb") };
  const stored = `{"upload":"${UPLOAD}","worker":"w","position":7,"receipt":${JSON.stringify(manifest)}}\na\nb`;
  expect(encodeChunk(chunk).toString()).toBe(stored);
  expect(decodeChunk(Buffer.from(stored))).toEqual(chunk);
  expect(decodeChunk(Buffer.from("{}\nbytes"))).toBeUndefined();
});

test.each([
  [{ code: "kept" }, "kept"],
  [{ code: "again" }, "again"],
  [{ code: "refused", reason: "It cannot be kept, so try again." }, "It cannot be kept, so try again."],
])("the reply %j keeps its code through Redis", (reply, stored) => {
  expect([encodeReply(reply), decodeReply(stored)]).toEqual([stored, reply]);
});

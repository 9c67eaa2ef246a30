import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import type { SegmentManifest } from "../render/segment-manifest.ts";
import { warn } from "../report.ts";
import { OWN_NAME } from "./heartbeat.ts";
import {
  CHUNK_BYTES,
  type Chunk,
  decodeReply,
  encodeChunk,
  LONG_EXPIRY_SECONDS,
  MAX_QUEUED_CHUNKS,
  redisKeysOf,
  type UploadReply,
} from "./protocol.ts";
import { transact } from "./transaction.ts";

const POLL_MILLISECONDS = 15;
/** A coordinator that was restarted may have lost the last chunk, and then no reply comes. */
const REPLY_TIMEOUT_MILLISECONDS = 20_000;

/**
 * Sends a segment's file to the coordinator, a few chunks at a time so that Redis never holds much. Repeats the upload
 * until the coordinator keeps or refuses the segment.
 */
export async function uploadSegment(
  redis: Redis,
  jobId: string,
  path: string,
  manifest: SegmentManifest,
  signal: AbortSignal,
): Promise<Exclude<UploadReply, { code: "again" }>> {
  const keys = redisKeysOf(jobId);
  const pause = (): Promise<void> => sleep(POLL_MILLISECONDS, undefined, { signal });
  const send = async (chunk: Chunk): Promise<void> => {
    while ((await redis.llen(keys.chunks)) >= MAX_QUEUED_CHUNKS) await pause();
    signal.throwIfAborted();
    await transact(redis, (multi) =>
      multi.rpush(keys.chunks, encodeChunk(chunk)).expire(keys.chunks, LONG_EXPIRY_SECONDS),
    );
  };
  const waitForReply = async (key: string): Promise<UploadReply | undefined> => {
    const deadline = performance.now() + REPLY_TIMEOUT_MILLISECONDS;
    while (performance.now() < deadline) {
      const text = await redis.get(key);
      if (text !== null) {
        await redis.del(key);
        return decodeReply(text);
      }
      await pause();
    }
    return undefined;
  };
  for (;;) {
    const header = { upload: randomUUID(), worker: OWN_NAME, position: 0 };
    for await (const bytes of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
      await send({ ...header, bytes });
      header.position += bytes.length;
    }
    await send({ ...header, bytes: new Uint8Array(), manifest });
    const reply = await waitForReply(keys.reply(header.upload));
    if (reply && reply.code !== "again") return reply;
    warn(`${reply ? "A segment arrived damaged" : "The render did not answer"}. Sending the segment again.`);
  }
}

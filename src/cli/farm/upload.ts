import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import type { Receipt } from "../render/receipt.ts";
import {
  AGAIN,
  KEPT_SECONDS,
  keysOfRender,
  MOST_PARCELS,
  OWN_NAME,
  PARCEL_BYTES,
  type Parcel,
  packParcel,
} from "./protocol.ts";

const POLL_MILLISECONDS = 15;
/** A coordinator that was restarted may have lost the last parcel, and then no reply comes. */
const REPLY_MILLISECONDS = 20_000;

/** Sends a segment a few parcels at a time, so that Redis never holds much. Gives the coordinator's reply. */
export async function upload(
  redis: Redis,
  id: string,
  path: string,
  receipt: Receipt,
  signal: AbortSignal,
): Promise<string> {
  const keys = keysOfRender(id);
  const pause = (): Promise<void> => sleep(POLL_MILLISECONDS, undefined, { signal });
  const send = async (parcel: Parcel, bytes: Uint8Array): Promise<void> => {
    while ((await redis.llen(keys.inbox)) >= MOST_PARCELS) await pause();
    signal.throwIfAborted();
    await redis.multi().rpush(keys.inbox, packParcel(parcel, bytes)).expire(keys.inbox, KEPT_SECONDS).exec();
  };
  for (;;) {
    const parcel = { upload: randomUUID(), worker: OWN_NAME, position: 0 };
    for await (const bytes of createReadStream(path, { highWaterMark: PARCEL_BYTES })) {
      await send(parcel, bytes);
      parcel.position += bytes.length;
    }
    await send({ ...parcel, receipt }, new Uint8Array());
    let reply: string | null = null;
    for (const end = performance.now() + REPLY_MILLISECONDS; reply === null && performance.now() < end; await pause()) {
      reply = await redis.get(keys.reply(parcel.upload));
      if (reply !== null) await redis.del(keys.reply(parcel.upload));
      if (reply !== null && reply !== AGAIN) return reply;
    }
  }
}

// What a coordinator and its workers keep in Redis, besides BullMQ's queue. All of it expires if its owner goes.
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import type { Redis } from "ioredis";
import * as z from "zod/mini";
import { buildId } from "../paths.ts";
import { receiptSchema } from "../render/receipt.ts";

/** Each version has a queue of its own, so that no worker draws what another would draw differently. */
export const queueName = (): string => `escapement-${buildId()}`;

export const keysOfRender = (id: string) => ({
  /** A hash of the order and its files. */
  order: `escapement:${id}:order`,
  /** There while the coordinator lives. */
  alive: `escapement:${id}:alive`,
  /** A list of parcels. */
  inbox: `escapement:${id}:inbox`,
  reply: (upload: string): string => `escapement:${id}:reply:${upload}`,
});

export const PARCEL_BYTES = 2 ** 20;
export const MOST_PARCELS = 8;
export const ALIVE_SECONDS = 30;
export const KEPT_SECONDS = 120;

export const jobSchema = z.object({ id: z.string().check(z.regex(/^[0-9a-f]{64}$/)), first: z.int(), frames: z.int() });

/** A piece of a segment's file. The last has the receipt. */
const parcelSchema = z.object({
  upload: z.uuid(),
  worker: z.string(),
  position: z.int(),
  receipt: z.optional(receiptSchema),
});
export type Parcel = z.output<typeof parcelSchema>;

/** "again" asks for the file once more. Any other reply is why it is refused. */
export const KEPT = "kept";
export const AGAIN = "again";

export const packParcel = (parcel: Parcel, bytes: Uint8Array): Buffer =>
  Buffer.concat([Buffer.from(`${JSON.stringify(parcel)}\n`), bytes]);

export function unpackParcel(packed: Buffer): { parcel: Parcel; bytes: Buffer } | undefined {
  try {
    const end = packed.indexOf("\n");
    return { parcel: parcelSchema.parse(JSON.parse(packed.toString("utf8", 0, end))), bytes: packed.subarray(end + 1) };
  } catch {
    return undefined;
  }
}

export const OWN_NAME = `${hostname()}:${process.pid}`;
const PRESENT_SECONDS = 6;

/** Tells the others that this process is here, and learns who is. Times are Redis's, since machines' clocks differ. */
export class Presence {
  readonly #redis: Redis;
  readonly #role: "worker" | "coordinator";
  readonly #member = JSON.stringify([OWN_NAME, buildId(), randomUUID()]);

  constructor(redis: Redis, role: "worker" | "coordinator") {
    this.#redis = redis;
    this.#role = role;
  }

  /** Call it every second. Gives the name and the version of each that has the other role. */
  async renew(): Promise<{ name: string; version: string }[]> {
    const [own, other] = [this.#role, this.#role === "worker" ? "coordinator" : "worker"].map(
      (role) => `escapement:${role}s`,
    ) as [string, string];
    const now = Number((await this.#redis.time())[0]);
    await this.#redis
      .multi()
      .zremrangebyscore(own, 0, now - PRESENT_SECONDS)
      .zadd(own, now, this.#member)
      .expire(own, PRESENT_SECONDS)
      .exec();
    return (await this.#redis.zrangebyscore(other, now - PRESENT_SECONDS, "+inf")).flatMap((member) => {
      const [, name, version] = /^\["([^"]*)","([^"]*)"/.exec(member) ?? [];
      return name && version ? [{ name, version }] : [];
    });
  }

  async leave(): Promise<void> {
    await this.#redis.zrem(`escapement:${this.#role}s`, this.#member);
  }
}

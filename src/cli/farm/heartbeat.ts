import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import type { Redis } from "ioredis";
import { buildId } from "../paths.ts";
import { transact } from "./transaction.ts";

/** This process's name in messages on other machines. */
export const OWN_NAME = `${hostname()}:${process.pid}`;

/** A process counts as gone this long after its last heartbeat. */
const TIMEOUT_SECONDS = 6;

type Role = "worker" | "coordinator";

export interface Peer {
  readonly name: string;
  readonly version: string;
}

/** The Redis key of a sorted set of processes, each scored by the time of its last heartbeat. */
const keyOf = (role: Role): string => `escapement:${role}s`;

/** Announces this process on a farm, and finds the processes that have the other role. */
export class Heartbeat {
  readonly #redis: Redis;
  readonly #key: string;
  readonly #peersKey: string;
  readonly #member = JSON.stringify([OWN_NAME, buildId(), randomUUID()]);

  constructor(redis: Redis, role: Role) {
    this.#redis = redis;
    this.#key = keyOf(role);
    this.#peersKey = keyOf(role === "worker" ? "coordinator" : "worker");
  }

  /** Call this every second. Returns the live processes that have the other role. */
  async send(): Promise<Peer[]> {
    // The time is Redis's, since the machines' clocks differ.
    const now = Number((await this.#redis.time())[0]);
    const oldest = now - TIMEOUT_SECONDS;
    await transact(this.#redis, (multi) =>
      multi
        .zremrangebyscore(this.#key, 0, oldest)
        .zadd(this.#key, now, this.#member)
        .expire(this.#key, TIMEOUT_SECONDS),
    );
    const members = await this.#redis.zrangebyscore(this.#peersKey, oldest, "+inf");
    return members.flatMap((member) => {
      const [, name, version] = /^\["([^"]*)","([^"]*)"/.exec(member) ?? [];
      return name && version ? [{ name, version }] : [];
    });
  }

  /** Withdraws this process at once, without waiting for the timeout. */
  async stop(): Promise<void> {
    await this.#redis.zrem(this.#key, this.#member);
  }
}

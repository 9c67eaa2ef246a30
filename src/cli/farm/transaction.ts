import type { ChainableCommander, Redis } from "ioredis";

/** Runs commands as one transaction, and throws if any fails. They must be safe to run twice. */
export async function transact(redis: Redis, addCommands: (multi: ChainableCommander) => void): Promise<void> {
  const multi = redis.multi();
  addCommands(multi);
  try {
    // `exec` gives a command's error as a result, and does not throw it.
    for (const [error] of (await multi.exec()) ?? []) if (error) throw error;
  } catch (error) {
    // After a lost connection ioredis sends single commands again, but aborts a transaction that was partly answered.
    if (!(error instanceof Error && error.name === "AbortError")) throw error;
    await transact(redis, addCommands);
  }
}

import { unescape as unescaped } from "node:querystring";
import { Redis } from "ioredis";
import { Failure, messageOf } from "../../base/failure.ts";
import { warn } from "../report.ts";
import { addressWithoutLogin } from "./address.ts";

const CONNECT_MILLISECONDS = 4000;

/**
 * Redis gives its errors only as text. This is the one place that reads that text, and it also hides any password
 * there.
 */
function describeRedisError(error: unknown, { password }: URL): string {
  let text = messageOf(error).replace(/^NOAUTH.*/s, "it needs a password") || "the connection was refused";
  for (const secret of [password, unescaped(password)]) if (secret) text = text.replaceAll(secret, "…");
  return text.replace(/\.$/, "");
}

/**
 * Fails within seconds if Redis cannot be reached now. Once connected, the client reconnects for as long as it takes.
 */
export async function connect(url: URL, { warnsWhenLost = true } = {}): Promise<Redis> {
  let wasReady = false;
  let isDown = false;
  let lastError: unknown = "it did not answer";
  const redis = new Redis(url.href, {
    lazyConnect: true,
    connectTimeout: CONNECT_MILLISECONDS,
    disconnectTimeout: 0,
    // BullMQ requires that commands wait for a reconnection.
    maxRetriesPerRequest: null,
    retryStrategy: () => (wasReady ? 1000 : null),
  });
  redis.on("error", (error) => {
    lastError = error;
  });
  redis.on("reconnecting", () => {
    if (!isDown && warnsWhenLost)
      warn(`The connection to ${addressWithoutLogin(url)} is lost. Trying again until it is back.`);
    isDown = true;
  });
  redis.on("ready", () => {
    isDown = false;
  });
  const timer = setTimeout(() => redis.disconnect(), CONNECT_MILLISECONDS);
  try {
    await redis.connect();
    await redis.ping();
    wasReady = true;
    return redis;
  } catch {
    redis.disconnect();
    throw new Failure(
      `Cannot use Redis at ${addressWithoutLogin(url)}: ${describeRedisError(lastError, url)}. Check the address and the password, and that it is running.`,
    );
  } finally {
    clearTimeout(timer);
  }
}

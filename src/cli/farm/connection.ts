import { unescape as unescaped } from "node:querystring";
import { Redis } from "ioredis";
import { Failure, messageOf } from "../../base/failure.ts";
import { warn } from "../report.ts";
import { shownAddress } from "./address.ts";

const CONNECT_MILLISECONDS = 4000;

/** Fails within seconds if Redis cannot be had now. After that it reconnects for as long as it takes. */
export async function connect(url: URL, isQuiet = false): Promise<Redis> {
  let [wasReady, isDown, cause]: [boolean, boolean, unknown] = [false, false, "it did not answer"];
  const redis = new Redis(url.href, {
    lazyConnect: true,
    connectTimeout: CONNECT_MILLISECONDS,
    disconnectTimeout: 0,
    // As BullMQ requires.
    maxRetriesPerRequest: null,
    retryStrategy: () => (wasReady ? 1000 : null),
  });
  redis.on("error", (error) => {
    cause = error;
  });
  redis.on("reconnecting", () => {
    if (!isDown && !isQuiet) warn(`The connection to ${shownAddress(url)} is lost. Trying again until it is back.`);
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
    const said = messageOf(cause).replace(/^NOAUTH.*/s, "it needs a password") || "the connection was refused";
    const safe = [url.password, unescaped(url.password)].reduce(
      (text, secret) => (secret ? text.replaceAll(secret, "…") : text),
      said,
    );
    throw new Failure(
      `Cannot use Redis at ${shownAddress(url)}: ${safe.replace(/\.$/, "")}. Check the address and the password, and that it is running.`,
    );
  } finally {
    clearTimeout(timer);
  }
}

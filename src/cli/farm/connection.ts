import { isIP } from "node:net";
import { Redis } from "ioredis";
import { untilAborted } from "../interrupt.ts";
import { warn, warnOnce } from "../report.ts";
import { addressWithoutLogin } from "./address.ts";
import { describeRedisError, isRefusal, redisFailure } from "./redis-errors.ts";

const CONNECT_SECONDS = 4;
/** The user is told of a server that has not answered for this long. */
const SILENT_SECONDS = 5;
/** A wait that goes on is reported again this often. */
export const REMINDER_SECONDS = 60;

/** Node sends no server name (SNI) unless it is given one, and TLS allows no IP address as that name. */
function tlsOptionsFor({ protocol, hostname }: URL): { tls?: { servername?: string } } {
  if (protocol !== "rediss:") return {};
  return { tls: isIP(hostname.replace(/^\[|\]$/g, "")) ? {} : { servername: hostname.replace(/\.$/, "") } };
}

/**
 * A process's connections to a farm's Redis. An error that Redis answers with aborts `failed`. A server that goes away
 * or falls silent is waited for, with warnings, for as long as it takes.
 */
export class FarmConnection {
  readonly url: URL;
  readonly #failure = new AbortController();
  readonly #clients: Redis[] = [];
  /** The clients that BullMQ makes for itself. It cannot close them while Redis is silent. */
  readonly #duplicates: Pick<Redis, "disconnect">[] = [];
  /** The number of seconds for which each client that is waiting for Redis has done so. */
  readonly #waits = new Map<Redis, number>();
  #timer: NodeJS.Timeout | undefined;
  #lastError: unknown;
  #hasWarnedOfWait = false;

  constructor(url: URL) {
    this.url = url;
  }

  /** Aborts with a `Failure` that gives the cause. */
  get failed(): AbortSignal {
    return this.#failure.signal;
  }

  /** Opens one more client. Fails within seconds if Redis cannot be used now. */
  async openClient(): Promise<Redis> {
    let wasReady = false;
    const redis = new Redis(this.url.href, {
      ...tlsOptionsFor(this.url),
      lazyConnect: true,
      connectTimeout: 1000 * CONNECT_SECONDS,
      disconnectTimeout: 0,
      // BullMQ requires that commands wait for a reconnection.
      maxRetriesPerRequest: null,
      retryStrategy: () => (wasReady && this.#timer ? 1000 : null),
    });
    this.#clients.push(redis);
    const duplicate = redis.duplicate.bind(redis);
    redis.duplicate = ((options) => {
      const copy = duplicate(options);
      this.#duplicates.push(copy);
      return copy;
    }) as Redis["duplicate"];
    // ioredis rejects with "Connection is closed", and gives the cause only here. A bad database is not even rejected.
    const opening = new AbortController();
    redis.on("error", (error) => {
      this.#lastError = error;
      if (wasReady) this.report(error);
      else opening.abort(error);
    });
    const timer = setTimeout(() => opening.abort(`it did not answer in ${CONNECT_SECONDS} s`), 1000 * CONNECT_SECONDS);
    try {
      const connecting = redis.connect().then(() => redis.info());
      const info = await untilAborted(connecting, opening.signal);
      if (/^cluster_enabled:1/m.test(info)) throw new Error("it is in cluster mode");
    } catch (error) {
      throw redisFailure(error, this.url);
    } finally {
      clearTimeout(timer);
    }
    wasReady = true;
    this.#timer ??= setInterval(() => this.#watch(), 1000).unref();
    return redis;
  }

  /** Takes an error that a client or BullMQ emits. */
  report(error: unknown): void {
    if (!this.#timer || this.failed.aborted) return;
    if (isRefusal(error)) this.#failure.abort(this.explain(error));
    // While a client is down, `#watch` gives the cause in its warning.
    else if (this.#clients.every(({ status }) => status === "ready"))
      warnOnce(`Redis at ${addressWithoutLogin(this.url)}: ${describeRedisError(error, this.url)}.`);
  }

  /** Turns an error that Redis answered with into a `Failure`, and returns any other error as it is. */
  explain(error: unknown): unknown {
    return isRefusal(error) ? redisFailure(error, this.url) : error;
  }

  close(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    for (const client of [...this.#clients, ...this.#duplicates]) client.disconnect();
  }

  /** Runs once a second. It counts its runs and not the time, so that a laptop's sleep is not taken for a silence. */
  #watch(): void {
    for (const client of this.#clients) {
      const waited = this.#waits.get(client);
      this.#waits.set(client, waited === undefined ? 0 : waited + 1);
      if (waited === undefined) void this.#ping(client);
    }
    const seconds = Math.max(...this.#waits.values());
    const isLost = this.#clients.some(({ status }) => status !== "ready");
    const isDue = this.#hasWarnedOfWait
      ? seconds > 0 && seconds % REMINDER_SECONDS === 0
      : isLost || seconds >= SILENT_SECONDS;
    if (!isDue) return;
    this.#hasWarnedOfWait = true;
    const address = addressWithoutLogin(this.url);
    const cause = describeRedisError(this.#lastError ?? "the server closed it", this.url);
    if (isLost) warn(`The connection to ${address} is lost: ${cause}. Trying again until it is back.`);
    else warn(`Redis at ${address} has not answered for ${seconds} s. Waiting until it does.`);
  }

  async #ping(client: Redis): Promise<void> {
    await client.ping().catch((error: unknown) => this.report(error));
    this.#waits.delete(client);
    if (!this.#hasWarnedOfWait || this.#waits.size > 0 || !this.#timer || this.failed.aborted) return;
    console.error(`Redis at ${addressWithoutLogin(this.url)} is back.`);
    this.#hasWarnedOfWait = false;
    this.#lastError = undefined;
  }
}

/** Runs `work`, and closes the clients that it opened. An error that Redis answered with becomes a `Failure`. */
export async function withFarmConnection(url: URL, work: (connection: FarmConnection) => Promise<void>): Promise<void> {
  const connection = new FarmConnection(url);
  try {
    await work(connection);
  } catch (error) {
    throw connection.explain(error);
  } finally {
    connection.close();
  }
}

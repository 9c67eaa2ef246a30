// The `worker` side of a farm. It takes segments from the queue, renders them in a local browser, and uploads them.
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DelayedError, Worker as QueueConsumer, type Job as QueueMessage, UnrecoverableError } from "bullmq";
import type { Redis } from "ioredis";
import { Failure, messageOf } from "../../base/failure.ts";
import type { Clip, Segment } from "../../export/plan/clip.ts";
import { TaskRunner } from "../browser/task-runner.ts";
import { untilAborted } from "../interrupt.ts";
import { discard } from "../output/held-files.ts";
import { buildId } from "../paths.ts";
import { BrowserWorker } from "../render/browser-worker.ts";
import { assertFfmpegCanEncode } from "../render/ffmpeg.ts";
import { createManifest } from "../render/segment-manifest.ts";
import { openSegmentWriter } from "../render/segment-writer.ts";
import { warn, warnOnce } from "../report.ts";
import { addressWithoutLogin } from "./address.ts";
import { type FarmConnection, withFarmConnection } from "./connection.ts";
import { Heartbeat, OWN_NAME } from "./heartbeat.ts";
import { loadRenderJob } from "./job-store.ts";
import { queueName, redisKeysOf, segmentMessageSchema } from "./protocol.ts";
import { isRefusal, redisFailure } from "./redis-errors.ts";
import { uploadSegment } from "./upload.ts";

/**
 * BullMQ's lock on a message is short, so that a killed worker's segment soon goes to another. This process only waits
 * for its browser, so it always renews the lock in time.
 */
const LOCK_OPTIONS = { lockDuration: 6000, stalledInterval: 3000, maxStalledCount: 5 };
/** After a failure this worker declines segments for so long, so that another worker gets the next attempt. */
const BACK_OFF_MILLISECONDS = 2000;
/** A declined segment returns to the queue after this long. */
const REQUEUE_MILLISECONDS = 1000;
/** BullMQ's pause after a lost connection. Its own 15 s would leave a worker idle after Redis is back. */
const RETRY_MILLISECONDS = 500;
const SHUT_DOWN_MILLISECONDS = 2000;

/** The render job that a farm worker is on, with its browser, which is kept from segment to segment. */
interface ActiveJob {
  readonly id: string;
  readonly clip: Clip;
  readonly runner: TaskRunner;
  readonly browserWorker: BrowserWorker;
  /** Aborts when the farm worker drops the job. */
  readonly dropped: AbortController;
}

/** "done" removes a message from the queue, and "declined" puts it back for another farm worker. */
type Disposition = "done" | "declined";

/** Renders and uploads the segments that the queue hands it, for one render job at a time. */
class FarmWorker {
  readonly #redis: Redis;
  readonly #signal: AbortSignal;
  /** The ids of the render jobs that cannot use this machine's segments. */
  readonly #refusedBy = new Set<string>();
  #active: ActiveJob | undefined;

  constructor(redis: Redis, signal: AbortSignal) {
    this.#redis = redis;
    this.#signal = signal;
  }

  /** Drops the active job if its coordinator has gone. */
  async dropAbandonedJob(): Promise<void> {
    const active = this.#active;
    if (active && !(await this.#hasCoordinator(active.id)) && active === this.#active) await this.dropJob();
  }

  /** Stops work on the active job, and closes its browser. */
  async dropJob(): Promise<void> {
    const active = this.#active;
    this.#active = undefined;
    active?.dropped.abort();
    await active?.browserWorker.close();
    await active?.runner.close();
  }

  /** Handles the data of one message from the queue. */
  async handle(data: unknown): Promise<Disposition> {
    const { data: message } = segmentMessageSchema.safeParse(data);
    if (!message) throw new UnrecoverableError("This is not a job of Escapement's.");
    const { id, ...segment } = message;
    if (!(await this.#hasCoordinator(id))) return "done";
    const active = this.#refusedBy.has(id) ? undefined : await this.#activate(id);
    if (!active) return "declined";
    if (segment.first < 0 || segment.frames < 1 || segment.first + segment.frames > active.clip.frames)
      throw new UnrecoverableError("The job asks for frames that its clip does not have.");
    const folder = await mkdtemp(join(tmpdir(), "escapement-segment-"));
    try {
      return await this.#renderAndUpload(active, segment, join(folder, "segment"));
    } catch (error) {
      if (this.#signal.aborted) return "declined";
      if (active.dropped.signal.aborted) return "done";
      throw error;
    } finally {
      await discard(folder);
    }
  }

  async #renderAndUpload(active: ActiveJob, segment: Segment, path: string): Promise<Disposition> {
    const { id, clip, browserWorker, dropped } = active;
    const frames = `frames ${segment.first} to ${segment.first + segment.frames - 1}`;
    console.error(`Drawing ${frames}.`);
    const luminances = await browserWorker.render(segment, () => openSegmentWriter(clip, path, path));
    const manifest = await createManifest(clip, segment, path, luminances);
    const reply = await uploadSegment(this.#redis, id, path, manifest, AbortSignal.any([dropped.signal, this.#signal]));
    if (reply.code === "refused") {
      warn(`This worker is left out of the render. ${reply.reason}`);
      this.#refusedBy.add(id);
      return "declined";
    }
    console.error(`Sent ${frames}.`);
    return "done";
  }

  async #hasCoordinator(id: string): Promise<boolean> {
    return (await this.#redis.exists(redisKeysOf(id).alive)) > 0;
  }

  /** Makes a render job the active one. Returns undefined if the job is no longer in Redis. */
  async #activate(id: string): Promise<ActiveJob | undefined> {
    if (this.#active?.id === id) return this.#active;
    await this.dropJob();
    const input = await loadRenderJob(this.#redis, redisKeysOf(id).job);
    if (!input) return undefined;
    await assertFfmpegCanEncode(input.clip);
    const runner = new TaskRunner();
    const browserWorker = new BrowserWorker(input, runner, this.#signal);
    this.#active = { id, clip: input.clip, runner, browserWorker, dropped: new AbortController() };
    return this.#active;
  }
}

/** Passes the queue's messages to a farm worker, and puts back the messages that it declines. */
function consumeQueue(connection: FarmConnection, redis: Redis, worker: FarmWorker): QueueConsumer {
  let lastFailureTime = -Infinity;
  const processMessage = async (message: QueueMessage, token?: string): Promise<void> => {
    try {
      const isBackingOff = performance.now() <= lastFailureTime + BACK_OFF_MILLISECONDS;
      if (!isBackingOff && (await worker.handle(message.data)) === "done") return;
    } catch (error) {
      lastFailureTime = performance.now();
      const cause = messageOf(connection.explain(error));
      if (isRefusal(error)) connection.report(error);
      else warn(cause);
      throw error instanceof UnrecoverableError ? error : new Failure(`On ${OWN_NAME}: ${cause}`);
    }
    // BullMQ would take an error from here for the segment's own, and tell no one.
    await message.moveToDelayed(Date.now() + REQUEUE_MILLISECONDS, token).catch((error) => connection.report(error));
    // BullMQ takes this error to mean that the message was put back, and counts no failed attempt.
    throw new DelayedError();
  };
  const consumer = new QueueConsumer(queueName(), processMessage, {
    connection: redis,
    runRetryDelay: RETRY_MILLISECONDS,
    ...LOCK_OPTIONS,
  });
  // Unless it is closing by the time it has emitted an error, BullMQ sleeps for 5 s, which would delay the exit.
  connection.failed.addEventListener("abort", () => void consumer.close());
  return consumer.on("error", (error) => connection.report(error));
}

async function work(connection: FarmConnection, interrupt: AbortSignal): Promise<void> {
  const { url } = connection;
  const signal = AbortSignal.any([interrupt, connection.failed]);
  const redis = await connection.openClient();
  const worker = new FarmWorker(redis, signal);
  const heartbeat = new Heartbeat(redis, "worker");
  const consumer = consumeQueue(connection, redis, worker);
  const watchCoordinators = async (): Promise<never> => {
    await consumer.waitUntilReady().catch((error: unknown) => Promise.reject(redisFailure(error, url)));
    await heartbeat.send();
    console.error(
      `Working for ${addressWithoutLogin(url)} as ${OWN_NAME}, version ${buildId()}. Press Ctrl-C to stop.`,
    );
    for (;;) {
      for (const { name, version } of await heartbeat.send())
        if (version !== buildId())
          warnOnce(
            `The render on ${name} has version ${version}, and this is ${buildId()}, so this worker cannot help. Install the same on both.`,
          );
      await worker.dropAbandonedJob();
      await sleep(1000, undefined, { signal });
    }
  };
  try {
    await untilAborted(watchCoordinators(), signal);
  } finally {
    await worker.dropJob();
    const leaving = Promise.all([consumer.close(), heartbeat.stop()]);
    // If Redis cannot be told, the heartbeat and the lock on a message soon expire.
    await untilAborted(leaving, AbortSignal.timeout(SHUT_DOWN_MILLISECONDS)).catch(() => undefined);
  }
}

/** Renders segments for the farm at a Redis address, until the signal aborts or Redis refuses a command. */
export function runFarmWorker(url: URL, signal: AbortSignal): Promise<void> {
  return withFarmConnection(url, (connection) => work(connection, signal));
}

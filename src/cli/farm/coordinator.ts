// The `render --farm` side of a farm. It draws nothing: it queues the segments, and stores what the farm workers send
// back.
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { Failure, messageOf } from "../../base/failure.ts";
import type { Segment } from "../../export/plan/clip.ts";
import { untilAborted } from "../interrupt.ts";
import { buildId } from "../paths.ts";
import type { RenderSegments } from "../render/render-clip.ts";
import { type RenderJob, renderJobId } from "../render/render-job.ts";
import type { SegmentStore } from "../render/segment-store.ts";
import { type ProgressBar, warn, warnOnce } from "../report.ts";
import { commandLine } from "../shell.ts";
import { addressWithPlaceholders } from "./address.ts";
import { type FarmConnection, REMINDER_SECONDS, withFarmConnection } from "./connection.ts";
import { Heartbeat } from "./heartbeat.ts";
import { storeRenderJob } from "./job-store.ts";
import {
  decodeChunk,
  encodeReply,
  LONG_EXPIRY_SECONDS,
  queueName,
  redisKeysOf,
  SHORT_EXPIRY_SECONDS,
} from "./protocol.ts";
import { UploadReceiver } from "./upload-receiver.ts";

const MESSAGE_OPTIONS = {
  attempts: 4,
  backoff: { type: "fixed", delay: 1000 },
  removeOnComplete: true,
  removeOnFail: { age: LONG_EXPIRY_SECONDS },
};
/** More segments are queued as these are done, so Redis holds few however long the clip is. */
const QUEUED_SEGMENTS_PER_WORKER = 3;
/** The time without any farm worker after which the user is warned. */
const WARN_AFTER_SECONDS = 3;
/** The time after which a render that has never seen a farm worker gives up. */
const GIVE_UP_AFTER_SECONDS = 60;
const CLEAN_UP_MILLISECONDS = 2000;

/** Runs one render job on a farm. */
class Coordinator {
  readonly #redis: Redis;
  readonly #job: RenderJob;
  readonly #id: string;
  readonly #keys: ReturnType<typeof redisKeysOf>;
  readonly #segments: readonly Segment[];
  readonly #store: SegmentStore;
  readonly #queue: Queue;
  readonly #heartbeat: Heartbeat;
  /** The ids of the messages that this run has queued, or has found on the queue. */
  readonly #queued = new Set<string>();

  constructor(
    connection: FarmConnection,
    redis: Redis,
    job: RenderJob,
    segments: readonly Segment[],
    store: SegmentStore,
  ) {
    this.#redis = redis;
    this.#job = job;
    this.#id = renderJobId(job);
    this.#keys = redisKeysOf(this.#id);
    this.#segments = segments;
    this.#store = store;
    this.#queue = new Queue(queueName(), { connection: redis, streams: { events: { maxLen: 10 } } });
    this.#queue.on("error", (error) => connection.report(error));
    this.#heartbeat = new Heartbeat(redis, "coordinator");
  }

  /**
   * Once a second, counts the farm workers and tops up the queue. Ends only with an error, or when the signal aborts.
   */
  async dispatch(url: URL, signal: AbortSignal): Promise<never> {
    const advice = `Start one with \`${commandLine("worker", "--farm", addressWithPlaceholders(url))}\`.`;
    let secondsWithoutWorkers = 0;
    let hasSeenWorker = false;
    for (;;) {
      const workers = await this.#countUsableWorkers();
      secondsWithoutWorkers = workers > 0 ? 0 : secondsWithoutWorkers + 1;
      hasSeenWorker ||= workers > 0;
      if (secondsWithoutWorkers % REMINDER_SECONDS === WARN_AFTER_SECONDS)
        warn(`${hasSeenWorker ? "All workers have gone" : "There are no workers"}. ${advice} Waiting…`);
      if (secondsWithoutWorkers > GIVE_UP_AFTER_SECONDS && !hasSeenWorker)
        throw new Failure(`No worker came within ${GIVE_UP_AFTER_SECONDS} s. ${advice}`);
      await this.#topUp(workers);
      await sleep(1000, undefined, { signal });
    }
  }

  /** Receives chunks until every segment is stored. `reader` is a connection of its own, since each wait blocks it. */
  async collect(reader: Redis, receiver: UploadReceiver, bar: ProgressBar, signal: AbortSignal): Promise<void> {
    for (;;) {
      bar.update(this.#store.frames);
      if (this.#remaining().length === 0 || signal.aborted) return;
      const [, encoded] = (await reader.blpopBuffer(this.#keys.chunks, 1)) ?? [];
      const chunk = encoded && decodeChunk(encoded);
      const reply = chunk && (await receiver.receive(chunk));
      if (!reply) continue;
      if (reply.code === "refused")
        warnOnce(
          `Worker ${chunk.worker} is left out. ${reply.reason} Give it the same browser and ffmpeg as the others.`,
        );
      await this.#redis.set(this.#keys.reply(chunk.upload), encodeReply(reply), "EX", SHORT_EXPIRY_SECONDS);
    }
  }

  /** Removes this render's keys and messages from Redis. */
  async cleanUp(): Promise<void> {
    await this.#redis.del(this.#keys.alive, this.#keys.job, this.#keys.chunks);
    // A message that a farm worker holds cannot be removed. That worker drops it on finding the `alive` key gone.
    const removals = [...this.#queued].map((messageId) => this.#queue.remove(messageId));
    await Promise.all([this.#heartbeat.stop(), ...removals]);
  }

  #remaining(): Segment[] {
    return this.#segments.filter((segment) => !this.#store.has(segment));
  }

  async #countUsableWorkers(): Promise<number> {
    const workers = await this.#heartbeat.send();
    const unusable = workers.filter(({ version }) => version !== buildId());
    for (const { name, version } of unusable)
      warnOnce(
        `Worker ${name} has version ${version}, and this is ${buildId()}, so it gets no work. Install the same on both.`,
      );
    return workers.length - unusable.length;
  }

  /**
   * This also restores what is lost when Redis restarts, or when farm workers drop a render whose coordinator was gone.
   */
  async #topUp(workers: number): Promise<void> {
    const redis = this.#redis;
    const keys = this.#keys;
    await redis.set(keys.alive, 1, "EX", SHORT_EXPIRY_SECONDS);
    if (!(await redis.exists(keys.job))) await storeRenderJob(redis, keys.job, this.#job);
    await redis.expire(keys.job, LONG_EXPIRY_SECONDS);
    const upcoming = this.#remaining().slice(0, QUEUED_SEGMENTS_PER_WORKER * (workers + 1));
    await Promise.all(upcoming.map((segment) => this.#ensureQueued(segment)));
  }

  async #ensureQueued(segment: Segment): Promise<void> {
    const messageId = `${this.#id}-${segment.first}`;
    const message = await this.#queue.getJob(messageId);
    const hasFailed = await message?.isFailed();
    if (hasFailed && this.#queued.has(messageId))
      throw new Failure(
        `Frames ${segment.first} to ${segment.first + segment.frames - 1} failed on every try. ${message?.failedReason}`,
      );
    // A segment that failed in an earlier run gets a fresh set of attempts.
    if (hasFailed) await message?.remove();
    if (!message || hasFailed)
      await this.#queue.add("segment", { id: this.#id, ...segment }, { ...MESSAGE_OPTIONS, jobId: messageId });
    this.#queued.add(messageId);
  }
}

async function coordinate(
  connection: FarmConnection,
  ...[context, missing, store, bar]: Parameters<RenderSegments>
): Promise<void> {
  const { job, output } = context;
  const redis = await connection.openClient();
  const reader = await connection.openClient();
  const coordinator = new Coordinator(connection, redis, job, missing, store);
  const receiver = new UploadReceiver(job.clip, missing, store, output);
  const ending = new AbortController();
  const signal = AbortSignal.any([context.signal, connection.failed, ending.signal]);
  const dispatching = coordinator.dispatch(connection.url, signal);
  let isDone = false;
  try {
    await untilAborted(Promise.race([dispatching, coordinator.collect(reader, receiver, bar, signal)]), signal);
    signal.throwIfAborted();
    isDone = true;
  } finally {
    ending.abort();
    const cleaning = dispatching.catch(() => coordinator.cleanUp());
    await untilAborted(cleaning, AbortSignal.timeout(CLEAN_UP_MILLISECONDS)).catch((error: unknown) => {
      // After a failure, this would only repeat its cause.
      if (isDone) warn(`This render's keys are left in Redis to expire. ${messageOf(connection.explain(error))}`);
    });
    await receiver.close();
  }
}

/** Has the farm at a Redis address render the segments. */
export function renderSegmentsOnFarm(url: URL): RenderSegments {
  return async (context, missing, store, bar) => {
    // The sound is done, and the farm workers draw in their own browsers.
    await context.runner.close();
    await withFarmConnection(url, (connection) => coordinate(connection, context, missing, store, bar));
  };
}

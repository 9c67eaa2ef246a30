import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { Failure } from "../../base/failure.ts";
import type { Segment } from "../../export/plan/clip.ts";
import { untilAborted } from "../interrupt.ts";
import { buildId } from "../paths.ts";
import type { Maker } from "../render/in-segments.ts";
import { idOf } from "../render/order.ts";
import { warnOnce } from "../report.ts";
import { addressToType } from "./address.ts";
import { connect } from "./connection.ts";
import { Inbox } from "./inbox.ts";
import {
  AGAIN,
  ALIVE_SECONDS,
  KEPT,
  KEPT_SECONDS,
  keysOfRender,
  Presence,
  queueName,
  unpackParcel,
} from "./protocol.ts";
import { ship } from "./shipping.ts";

const JOB_OPTIONS = {
  attempts: 4,
  backoff: { type: "fixed", delay: 1000 },
  removeOnComplete: true,
  removeOnFail: { age: KEPT_SECONDS },
};
/** Jobs that wait for each worker. The rest are added as these are done, so Redis holds few however long the clip. */
const JOBS_PER_WORKER = 3;
/** Seconds without any worker until that is told, and until a render that has never seen one gives up. */
const TELL_AFTER = 3;
const GIVE_UP_AFTER = 60;

/** Has workers make the segments. */
export function onFarm(url: URL): Maker {
  return async (work, missing, shelf, bar) => {
    // The sound is done, and the workers draw in their own browsers.
    await work.runner.close();
    const { order, engine } = work;
    const ending = new AbortController();
    const id = idOf(order, engine);
    const signal = AbortSignal.any([work.signal, ending.signal]);
    const keys = keysOfRender(id);
    const redis = await connect(url);
    const reader = await connect(url, true).catch((error: unknown) => {
      redis.disconnect();
      throw error;
    });
    const queue = new Queue(queueName(), { connection: redis, streams: { events: { maxLen: 10 } } }).on(
      "error",
      () => undefined,
    );
    const presence = new Presence(redis, "coordinator");
    const inbox = new Inbox(work, missing, shelf);
    const queued = new Set<string>();
    const left = (): Segment[] => missing.filter((segment) => !shelf.has(segment));

    // Also mends what is lost if Redis is restarted, or if workers gave up on a coordinator that had gone.
    const stock = async (workers: number): Promise<void> => {
      await redis.set(keys.alive, 1, "EX", ALIVE_SECONDS);
      if (!(await redis.exists(keys.order))) await ship(redis, keys.order, order, engine);
      await redis.expire(keys.order, KEPT_SECONDS);
      const tend = async (segment: Segment): Promise<void> => {
        const jobId = `${id}-${segment.first}`;
        const job = await queue.getJob(jobId);
        const hasFailed = await job?.isFailed();
        if (hasFailed && queued.has(jobId))
          throw new Failure(
            `Frames ${segment.first} to ${segment.first + segment.frames - 1} failed on every try. ${job?.failedReason}`,
          );
        if (hasFailed) await job?.remove();
        if (!job || hasFailed) await queue.add("segment", { id, ...segment }, { ...JOB_OPTIONS, jobId });
        queued.add(jobId);
      };
      await Promise.all(
        left()
          .slice(0, JOBS_PER_WORKER * (workers + 1))
          .map(tend),
      );
    };
    const oversee = async (): Promise<void> => {
      for (let [alone, hasMet] = [0, false]; ; await sleep(1000, undefined, { signal })) {
        const workers = await presence.renew();
        const fit = workers.filter(({ version }) => version === buildId());
        for (const { name, version } of workers.filter((worker) => !fit.includes(worker)))
          warnOnce(
            `Worker ${name} has version ${version}, and this is ${buildId()}, so it gets no work. Install the same on both.`,
          );
        [alone, hasMet] = fit.length > 0 ? [0, true] : [alone + 1, hasMet];
        const advice = `Start one with "escapement worker --farm ${addressToType(url)}".`;
        if (alone >= TELL_AFTER)
          warnOnce(`${hasMet ? "All workers have gone" : "There are no workers"}. ${advice} Waiting…`);
        if (alone > GIVE_UP_AFTER && !hasMet) throw new Failure(`No worker came within ${GIVE_UP_AFTER} s. ${advice}`);
        await stock(fit.length);
      }
    };
    const collect = async (): Promise<void> => {
      for (bar.update(shelf.frames); left().length > 0 && !signal.aborted; bar.update(shelf.frames)) {
        const [, packed] = (await reader.blpopBuffer(keys.inbox, 1)) ?? [];
        const { parcel, bytes } = (packed && unpackParcel(packed)) ?? {};
        const reply = parcel && bytes && (await inbox.take(parcel, bytes));
        if (!reply) continue;
        if (reply !== KEPT && reply !== AGAIN)
          warnOnce(`Worker ${parcel.worker} is left out. ${reply} Give it the same browser and ffmpeg as the others.`);
        await redis.set(keys.reply(parcel.upload), reply, "EX", ALIVE_SECONDS);
      }
    };
    const clearUp = async (): Promise<unknown> => {
      await redis.del(keys.alive, keys.order, keys.inbox);
      // One that a worker holds cannot be removed, and ends by itself.
      return Promise.allSettled([presence.leave(), ...[...queued].map((jobId) => queue.remove(jobId))]);
    };

    const overseeing = oversee();
    try {
      await untilAborted(Promise.race([overseeing, collect()]), signal);
      signal.throwIfAborted();
    } finally {
      ending.abort();
      await untilAborted(overseeing.catch(() => undefined).then(clearUp), AbortSignal.timeout(2000)).catch(
        () => undefined,
      );
      for (const connection of [redis, reader]) connection.disconnect();
      await inbox.close();
    }
  };
}

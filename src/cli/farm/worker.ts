import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DelayedError, type Job, UnrecoverableError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { Failure, messageOf } from "../../base/failure.ts";
import type { Clip } from "../../export/plan/clip.ts";
import { JobRunner } from "../browser/run-job.ts";
import { untilAborted } from "../interrupt.ts";
import { buildId } from "../paths.ts";
import { Darkroom } from "../render/darkroom.ts";
import { assertFfmpegCan } from "../render/ffmpeg.ts";
import { receiptOf } from "../render/receipt.ts";
import { openSegment } from "../render/segment-writer.ts";
import { warn, warnOnce } from "../report.ts";
import { shownAddress } from "./address.ts";
import { connect } from "./connection.ts";
import { jobSchema, KEPT, keysOfRender, OWN_NAME, Presence, queueName } from "./protocol.ts";
import { unship } from "./shipping.ts";
import { upload } from "./upload.ts";

/** Short, so that a killed worker's segment is soon another's. This process only waits, so it always renews in time. */
const LOCKS = { lockDuration: 6000, stalledInterval: 3000, maxStalledCount: 5 };
/** After a failure, so that another worker gets the next try. */
const STAND_BACK_MILLISECONDS = 2000;

/** One render, with its browser, which is kept from segment to segment. */
interface Bench {
  readonly id: string;
  readonly clip: Clip;
  readonly runner: JobRunner;
  readonly darkroom: Darkroom;
  readonly ending: AbortController;
}

class Farmhand {
  readonly #redis: Redis;
  readonly #signal: AbortSignal;
  /** The renders that cannot use this machine's segments. */
  readonly #refusedBy = new Set<string>();
  #bench: Bench | undefined;

  constructor(redis: Redis, signal: AbortSignal) {
    this.#redis = redis;
    this.#signal = signal;
  }

  /** Drops a render whose coordinator has gone. */
  async look(): Promise<void> {
    const bench = this.#bench;
    if (bench && !(await this.#redis.exists(keysOfRender(bench.id).alive)) && bench === this.#bench) await this.clear();
  }

  async clear(): Promise<void> {
    const bench = this.#bench;
    this.#bench = undefined;
    bench?.ending.abort();
    await bench?.darkroom.close();
    await bench?.runner.close();
  }

  /** False if it is for another worker. */
  async take(data: unknown): Promise<boolean> {
    const { data: job } = jobSchema.safeParse(data);
    if (!job) throw new UnrecoverableError("This is not a job of Escapement's.");
    const { id, ...segment } = job;
    if (!(await this.#redis.exists(keysOfRender(id).alive))) return true;
    const bench = this.#refusedBy.has(id) ? undefined : await this.#benchFor(id);
    if (!bench) return false;
    const { clip, darkroom, ending } = bench;
    if (segment.first < 0 || segment.frames < 1 || segment.first + segment.frames > clip.frames)
      throw new UnrecoverableError("The job asks for frames that its clip does not have.");
    const frames = `frames ${segment.first} to ${segment.first + segment.frames - 1}`;
    const folder = await mkdtemp(join(tmpdir(), "escapement-segment-"));
    try {
      console.error(`Drawing ${frames}.`);
      const path = join(folder, "segment");
      const luminances = await darkroom.develop(segment, () => openSegment(clip, path, path));
      const reply = await upload(
        this.#redis,
        id,
        path,
        await receiptOf(clip, segment, path, luminances),
        AbortSignal.any([ending.signal, this.#signal]),
      );
      if (reply === KEPT) console.error(`Sent ${frames}.`);
      else warn(`This worker is left out of the render. ${reply}`);
      return reply === KEPT || !this.#refusedBy.add(id);
    } catch (error) {
      if (ending.signal.aborted || this.#signal.aborted) return !this.#signal.aborted;
      throw error;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  async #benchFor(id: string): Promise<Bench | undefined> {
    if (this.#bench?.id === id) return this.#bench;
    await this.clear();
    const setting = await unship(this.#redis, keysOfRender(id).order);
    if (!setting) return undefined;
    await assertFfmpegCan(setting.clip);
    const runner = new JobRunner();
    this.#bench = {
      id,
      clip: setting.clip,
      runner,
      darkroom: new Darkroom(setting, runner, this.#signal),
      ending: new AbortController(),
    };
    return this.#bench;
  }
}

/** Draws segments until the signal aborts. */
export async function work(url: URL, signal: AbortSignal): Promise<void> {
  const redis = await connect(url);
  const hand = new Farmhand(redis, signal);
  const presence = new Presence(redis, "worker");
  let failedAt = -Infinity;
  const process = async (job: Job, token?: string): Promise<void> => {
    try {
      if (performance.now() > failedAt + STAND_BACK_MILLISECONDS && (await hand.take(job.data))) return;
    } catch (error) {
      failedAt = performance.now();
      warn(messageOf(error));
      throw error instanceof UnrecoverableError ? error : new Failure(`On ${OWN_NAME}: ${messageOf(error)}`);
    }
    await job.moveToDelayed(Date.now() + 1000, token);
    throw new DelayedError();
  };
  const worker = new Worker(queueName(), process, { connection: redis, ...LOCKS }).on("error", () => undefined);
  console.error(`Working for ${shownAddress(url)} as ${OWN_NAME}, version ${buildId()}. Press Ctrl-C to stop.`);
  const watch = async (): Promise<void> => {
    for (; ; await sleep(1000, undefined, { signal })) {
      for (const { name, version } of await presence.renew())
        if (version !== buildId())
          warnOnce(
            `The render on ${name} has version ${version}, and this is ${buildId()}, so this worker cannot help. Install the same on both.`,
          );
      await hand.look();
    }
  };
  try {
    await untilAborted(watch(), signal);
  } finally {
    await hand.clear();
    await untilAborted(Promise.all([worker.close(), presence.leave()]), AbortSignal.timeout(2000)).catch(
      () => void worker.close(true),
    );
    redis.disconnect();
  }
}

import { Failure } from "../../base/failure.ts";
import { log10, subtract } from "../../math/exact.ts";
import { type Reference, type ReferenceRequest, referencePoint } from "../../orbit/reference.ts";
import type { ReferenceSource } from "../../passes/iterate/references.ts";
import type { Jobs, Reply } from "./orbit-worker.ts";
import OrbitWorker from "./orbit-worker.ts?worker";

/** A worker for one job at a time. Asking again drops the job under way, whose promise then never settles. */
export class OrbitThread {
  #worker: Worker | undefined;
  #isBusy = false;

  ask<Job extends keyof Jobs>(job: Job, input: Parameters<Jobs[Job]>[0]): Promise<ReturnType<Jobs[Job]>> {
    if (this.#isBusy) this.stop();
    this.#worker ??= new OrbitWorker();
    const worker = this.#worker;
    this.#isBusy = true;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        this.#isBusy = false;
        if ("failure" in data) reject(new Failure(data.failure));
        else resolve(data.result as ReturnType<Jobs[Job]>);
      };
      worker.onerror = ({ message }) =>
        reject(new Failure(`The spec could not be worked out: ${message ?? "its worker did not load"}.`));
      worker.postMessage({ job, input });
    });
  }

  stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}

/** A reference further from the picture than this many doublings of its radius would cost pixels their digits. */
const FURTHEST_OCTAVES = 2;

function serves(have: ReferenceRequest, want: ReferenceRequest): boolean {
  const essence = ({ spec, bailout, statistics }: ReferenceRequest): string =>
    JSON.stringify([spec.family, spec.variesC, spec.variesC ? spec.z : spec.c, bailout, statistics]);
  const from = referencePoint(have.spec);
  const to = referencePoint(want.spec);
  const log2Apart = Math.max(log10(subtract(from[0], to[0])), log10(subtract(from[1], to[1]))) * Math.log2(10);
  const isFineEnough =
    have.spec.bits >= want.spec.bits && have.log2Radius <= want.log2Radius && have.limit >= want.limit;
  return isFineEnough && log2Apart <= want.log2Radius + FURTHEST_OCTAVES && essence(have) === essence(want);
}

/** References from a worker. The last one serves for as long as it is near the picture, so a pan seldom waits. */
export function liveReferences(thread: OrbitThread): ReferenceSource {
  let latest: Reference | undefined;
  return (request) => {
    if (latest && serves(latest.request, request)) return latest;
    return thread.ask("reference", request).then((reference) => {
      latest = reference;
      return reference;
    });
  };
}

// The worker behind `OrbitThread`. It runs arbitrary-precision jobs, which may take seconds.
import { messageOf } from "../../base/failure.ts";
import { findMinibrot } from "../../orbit/minibrot.ts";
import { computeReference } from "../../orbit/reference.ts";

const JOBS = { reference: computeReference, minibrot: findMinibrot };

export type Jobs = typeof JOBS;
export type Reply = { readonly result: unknown } | { readonly failure: string };

addEventListener("message", ({ data }: MessageEvent<{ job: keyof Jobs; input: never }>) => {
  try {
    const result = JOBS[data.job](data.input);
    const transfer = Object.values(result).flatMap((part) => (part instanceof Float32Array ? [part.buffer] : []));
    postMessage({ result } satisfies Reply, { transfer });
  } catch (error) {
    postMessage({ failure: messageOf(error) } satisfies Reply);
  }
});

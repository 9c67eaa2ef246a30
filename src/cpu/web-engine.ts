import { Failure } from "../base/failure.ts";
import type { Answer } from "./band-renderer.ts";
import { CpuEngine, type Thread } from "./engine.ts";

function startThread(): Thread {
  const worker = new Worker(new URL("./cpu-worker.ts", import.meta.url), { type: "module" });
  return {
    perform: (task) =>
      new Promise<Answer>((resolve, reject) => {
        worker.onmessage = ({ data }: MessageEvent<Answer>) => resolve(data);
        worker.onerror = ({ message }) =>
          reject(new Failure(`The CPU engine failed: ${message ?? "it could not start"}.`));
        worker.postMessage(task);
      }),
    stop: () => worker.terminate(),
  };
}

/** The CPU engine in a browser. */
export function startWebEngine(): CpuEngine {
  return new CpuEngine(startThread, navigator.hardwareConcurrency);
}

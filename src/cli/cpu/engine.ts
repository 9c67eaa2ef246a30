import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Answer } from "../../cpu/band-renderer.ts";
import { CpuEngine, type Thread } from "../../cpu/engine.ts";
import { PACKAGE_ROOT } from "../paths.ts";

function startThread(signal?: AbortSignal): Thread {
  const worker = new Worker(join(PACKAGE_ROOT, "dist", "cli", "thread.js"));
  return {
    async perform(task) {
      worker.postMessage(task);
      const [answer] = await once(worker, "message", { signal }).catch((error: unknown) => {
        throw signal?.aborted ? signal.reason : error;
      });
      return answer as Answer;
    },
    stop: () => void worker.terminate(),
  };
}

/** Lends the CPU engine, on a thread for each core. The signal ends a wait for it at once. */
export async function withCpuEngine<T>(use: (engine: CpuEngine) => Promise<T>, signal?: AbortSignal): Promise<T> {
  const engine = new CpuEngine(() => startThread(signal), availableParallelism());
  try {
    return await use(engine);
  } finally {
    engine.stop();
  }
}

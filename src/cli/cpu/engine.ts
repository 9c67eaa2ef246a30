import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { BandResult } from "../../cpu/band-renderer.ts";
import { CpuEngine, type Thread } from "../../cpu/engine.ts";
import { PACKAGE_ROOT } from "../paths.ts";

function startThread(signal?: AbortSignal): Thread {
  const worker = new Worker(join(PACKAGE_ROOT, "dist", "cli", "thread.js"));
  // A thread can fail while it has no task, for instance as it loads. With no listener, that error would end the
  // process.
  let idleError: Error | undefined;
  worker.on("error", (error) => {
    idleError = error;
  });
  return {
    async renderBand(task) {
      if (idleError) throw idleError;
      worker.postMessage(task);
      const [result] = await once(worker, "message", { signal }).catch((error: unknown) => {
        throw signal?.aborted ? signal.reason : error;
      });
      return result as BandResult;
    },
    stop: () => void worker.terminate(),
  };
}

/**
 * Starts the CPU engine on a thread for each core, and stops it after `use`. The signal interrupts any wait for a
 * thread.
 */
export async function withCpuEngine<T>(use: (engine: CpuEngine) => Promise<T>, signal?: AbortSignal): Promise<T> {
  const engine = new CpuEngine(() => startThread(signal), availableParallelism());
  try {
    return await use(engine);
  } finally {
    engine.stop();
  }
}

import { Failure } from "../base/failure.ts";
import { SHADER_FILES } from "../shader/files.ts";
import type { BandResult } from "./band-renderer.ts";
import CpuWorker from "./cpu-worker.ts?worker";
import { CpuEngine, type Thread } from "./engine.ts";

function startThread(): Thread {
  const worker = new CpuWorker();
  worker.postMessage(SHADER_FILES);
  return {
    renderBand: (task) =>
      new Promise<BandResult>((resolve, reject) => {
        worker.onmessage = ({ data }: MessageEvent<BandResult>) => resolve(data);
        worker.onerror = ({ message }) =>
          reject(new Failure(`The CPU engine failed: ${message ?? "it could not start"}.`));
        worker.postMessage(task);
      }),
    stop: () => worker.terminate(),
  };
}

/** Starts the CPU engine in a browser, with one worker for each core. */
export function startWebEngine(): CpuEngine {
  return new CpuEngine(startThread, navigator.hardwareConcurrency);
}

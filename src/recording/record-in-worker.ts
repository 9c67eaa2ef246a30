import { Failure } from "../base/failure.ts";
import type { LoadedClip } from "../export/plan/clip.ts";
import { knownFaults } from "../gpu/gl/fast-paths.ts";
import { drawSvgsFor } from "../titles/svg-for-workers.ts";
import type { FromWorker, ToWorker } from "./worker.ts";

/**
 * Records a clip in a worker, and returns the file. When `signal` aborts, the worker cleans up and the promise rejects.
 */
export function recordInWorker(
  clip: LoadedClip,
  onProgress: (framesDone: number) => void,
  warn: (message: string) => void,
  signal: AbortSignal,
): Promise<Blob> {
  // WebKitGTK crashes if WebCodecs is the first to use GStreamer. Asking about any type of media starts GStreamer.
  document.createElement("video").canPlayType("video/mp4");
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  drawSvgsFor(worker);
  const send = (message: ToWorker): void => worker.postMessage(message);
  signal.addEventListener("abort", () => send("cancel"));
  send({ clip, faults: knownFaults() });
  return new Promise<Blob>((resolve, reject) => {
    worker.addEventListener("error", ({ message }) =>
      reject(
        new Failure(
          `The recorder stopped: ${message || 'it could not be loaded. Is "escapement play" still running?'}`,
        ),
      ),
    );
    worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === "progress") onProgress(data.frames);
      else if (data.type === "warning") warn(data.message);
      else if (data.type === "done") resolve(data.file);
      else reject(new Failure(data.message));
    });
  }).finally(() => worker.terminate());
}

import type { Gpu } from "./gpu.ts";

/** Why work pauses: a slice has been issued; it needs an answer from the GPU; or it needs one from another thread. */
export type Pause = "slice" | "answer" | Promise<unknown>;

/**
 * GPU work that is issued in slices. It pauses after each, so that its driver may wait for the GPU, let the page
 * respond, or drop the rest. Resuming it before an answer has come only makes it pause again.
 */
export type Work<Result = void> = Generator<Pause, Result, void>;

export function* awaited<T>(value: T | Promise<T>): Work<T> {
  if (!(value instanceof Promise)) return value;
  let outcome: PromiseSettledResult<T> | undefined;
  const settled = Promise.allSettled([value]).then(([result]) => {
    outcome = result;
  });
  while (!outcome) yield settled;
  const result = outcome as PromiseSettledResult<T>;
  if (result.status === "rejected") throw result.reason;
  return result.value;
}

/** Issues all of the work now. It must be of a kind that needs no answers. */
export function runAtOnce<Result>(work: Work<Result>, { gl }: Gpu): Result {
  for (;;) {
    const slice = work.next();
    if (slice.done) return slice.value;
    if (slice.value !== "slice") throw new Error("Work that waits for answers cannot be run at once.");
    // A watchdog times a batch of commands, not one draw.
    gl.flush();
  }
}

/** Tells, without waiting, whether the GPU has finished all that was issued before it was made. */
export class Fence {
  readonly #gl: WebGL2RenderingContext;
  #sync: WebGLSync | null;

  constructor({ gl }: Gpu) {
    this.#gl = gl;
    this.#sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
  }

  get passed(): boolean {
    const gl = this.#gl;
    if (this.#sync && gl.clientWaitSync(this.#sync, 0, 0) !== gl.TIMEOUT_EXPIRED) {
      gl.deleteSync(this.#sync);
      this.#sync = null;
    }
    return this.#sync === null;
  }
}

const SLICES_IN_FLIGHT = 4;

/** Lets messages and query results in. A timer would be slowed in a hidden tab. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
  });
}

/** Issues the work at the GPU's own pace, blocking this thread while it waits. For recordings, never for the live loop. */
export async function runPaced<Result>(work: Work<Result>, gpu: Gpu, signal?: AbortSignal): Promise<Result> {
  const { gl } = gpu;
  for (let slices = 1; ; slices++) {
    signal?.throwIfAborted();
    const slice = work.next();
    if (slice.done) return slice.value;
    gl.flush();
    if (slice.value instanceof Promise) await slice.value;
    if (slice.value !== "answer" && slices % SLICES_IN_FLIGHT !== 0) continue;
    gpu.finish();
    await nextTask();
  }
}

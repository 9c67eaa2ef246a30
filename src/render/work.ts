import type { Gpu } from "./gpu.ts";

/**
 * GPU work that is issued in slices. It pauses after each, so that its driver may wait for the GPU, let the page
 * respond, or drop the rest.
 */
export type Work<Result = void> = Generator<void, Result, void>;

/** Issues all of the work now. */
export function runAtOnce<Result>(work: Work<Result>, { gl }: Gpu): Result {
  for (;;) {
    const slice = work.next();
    if (slice.done) return slice.value;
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
    if (slices % SLICES_IN_FLIGHT !== 0) continue;
    // Work pauses on a float target. Reading it is the one prompt way to wait: where nothing is being shown,
    // Chromium looks at a fence only a few times a second.
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT, new Float32Array(4));
    gpu.assertAlive();
    await nextTask();
  }
}

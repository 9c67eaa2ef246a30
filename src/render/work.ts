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

const SLICES_IN_FLIGHT = 2;

/** Issues the work at the GPU's own pace. */
export async function runPaced<Result>(work: Work<Result>, gpu: Gpu, signal?: AbortSignal): Promise<Result> {
  const fences: Fence[] = [];
  for (;;) {
    signal?.throwIfAborted();
    const slice = work.next();
    if (slice.done) return slice.value;
    fences.push(new Fence(gpu));
    const oldest = fences.length >= SLICES_IN_FLIGHT ? fences.shift() : undefined;
    while (oldest && !oldest.passed) await new Promise((resolve) => setTimeout(resolve, 1));
  }
}

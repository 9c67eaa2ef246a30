import type { Gpu } from "./gpu.ts";

/** Why work pauses: a slice has been issued; it needs an answer from the GPU; or it needs one from another thread. */
export type Pause = "slice" | "poll" | Promise<unknown>;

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

/** One channel serves all calls of `nextTask`, since making one costs more than a message does. */
let channel: MessageChannel | undefined;
const waitingForTask: (() => void)[] = [];

/** Lets messages and query results in. A timer would be slowed in a hidden tab. */
export function nextTask(): Promise<void> {
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = () => waitingForTask.shift()?.();
  }
  channel.port2.postMessage(undefined);
  return new Promise((resolve) => waitingForTask.push(resolve));
}

const POLL_MILLISECONDS = 2;
/** After polling a fence for this long, the GPU loses little by standing idle until more is issued. */
const LONGEST_POLLING = 100;
/** Contexts whose fences are updated only a few times a second, as Chromium may do where nothing is being shown. */
const haveLateFences = new WeakSet<Gpu>();

/** Marks all that was issued to the GPU before it was made. */
export class Fence {
  readonly #gpu: Gpu;
  #sync: WebGLSync | null;

  constructor(gpu: Gpu) {
    const { gl } = gpu;
    this.#gpu = gpu;
    this.#sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
  }

  /** Whether the GPU has finished that work. It does not wait. */
  get passed(): boolean {
    const { gl } = this.#gpu;
    if (this.#sync && gl.clientWaitSync(this.#sync, 0, 0) !== gl.TIMEOUT_EXPIRED) this.#release();
    return this.#sync === null;
  }

  /** Waits for that work, while the GPU carries on with what was issued later. It may block, so it is not for the live loop. */
  async wait(): Promise<void> {
    const gpu = this.#gpu;
    const deadline = performance.now() + (haveLateFences.has(gpu) ? 0 : LONGEST_POLLING);
    // WebGL updates a fence only between tasks.
    await nextTask();
    while (!this.passed && performance.now() < deadline)
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    if (!this.passed) {
      const began = performance.now();
      gpu.finish();
      // The GPU had nothing left to do, and the fence did not tell.
      if (performance.now() - began < POLL_MILLISECONDS) haveLateFences.add(gpu);
      this.#release();
    }
    gpu.assertAlive();
  }

  #release(): void {
    this.#gpu.gl.deleteSync(this.#sync);
    this.#sync = null;
  }
}

/** Two batches are in flight at most: the GPU has one to draw while the other is issued. */
const SLICES_PER_BATCH = 4;
/** For each context, the slices of its open batch and the end of the batch before. Batches run on from frame to frame. */
const batches = new WeakMap<Gpu, { slices: number; previous?: Fence }>();

async function endSlice(gpu: Gpu): Promise<void> {
  const { slices = 0, previous } = batches.get(gpu) ?? {};
  const isFull = slices + 1 === SLICES_PER_BATCH;
  batches.set(gpu, isFull ? { slices: 0, previous: new Fence(gpu) } : { slices: slices + 1, previous });
  if (isFull) await previous?.wait();
}

/** Issues the work at the GPU's own pace, and may block this thread while it waits. For recordings, never for the live loop. */
export async function runPaced<Result>(work: Work<Result>, gpu: Gpu, signal?: AbortSignal): Promise<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const slice = work.next();
    if (slice.done) return slice.value;
    gpu.gl.flush();
    if (slice.value === "slice") await endSlice(gpu);
    else if (slice.value === "poll") {
      // Nothing more can be issued without the answer, so nothing is lost by blocking.
      gpu.finish();
      await nextTask();
    } else await slice.value;
  }
}

import type { Gpu } from "./gpu.ts";

/**
 * The reason why work pauses. "slice" means that a bounded amount of drawing has been issued. "poll" means that the
 * work waits for a result from the GPU, such as a query or a compiled program. A promise is a result from another
 * thread.
 */
export type Pause = "slice" | "poll" | Promise<unknown>;

/**
 * GPU work that is issued in slices. It pauses after each slice, so that its caller may wait for the GPU, let the page
 * respond, or drop the rest. If it is resumed before an awaited result has come, it only pauses again.
 */
export type Work<Result = void> = Generator<Pause, Result, void>;

/** The `await` of GPU work: pauses until a promise has settled. A plain value is returned without a pause. */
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

/** Issues all of the work now. It throws if the work has to wait for a result. */
export function runAtOnce<Result>(work: Work<Result>, { gl }: Gpu): Result {
  for (;;) {
    const slice = work.next();
    if (slice.done) return slice.value;
    if (slice.value !== "slice") throw new Error("Work that waits for a result cannot be run at once.");
    // A GPU's watchdog times a whole submission of commands and not one draw, so each slice is submitted separately.
    gl.flush();
  }
}

/** One channel serves all calls of `nextTask`, since making one costs more than a message does. */
let channel: MessageChannel | undefined;
const waitingForTask: (() => void)[] = [];

/**
 * Resolves in a later task of the event loop, so that messages and query results can arrive. It uses no timer, since a
 * hidden tab slows timers down.
 */
export function nextTask(): Promise<void> {
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = () => waitingForTask.shift()?.();
  }
  channel.port2.postMessage(undefined);
  return new Promise((resolve) => waitingForTask.push(resolve));
}

const POLL_MILLISECONDS = 2;
/**
 * A wait that has polled for this long blocks instead. Blocking leaves the GPU idle for a moment, which costs little
 * beside so long a wait.
 */
const MAX_POLLING_MILLISECONDS = 100;
/** Contexts whose fences are updated only a few times a second, as Chromium may do where nothing is being shown. */
const haveLateFences = new WeakSet<Gpu>();

/** A GL fence, which is passed once the GPU has finished all that was issued before the fence was made. */
export class Fence {
  readonly #gpu: Gpu;
  #sync: WebGLSync | null;

  constructor(gpu: Gpu) {
    const { gl } = gpu;
    this.#gpu = gpu;
    this.#sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
  }

  /** Whether the GPU has passed the fence. Reading this does not wait. */
  get passed(): boolean {
    const { gl } = this.#gpu;
    if (this.#sync && gl.clientWaitSync(this.#sync, 0, 0) !== gl.TIMEOUT_EXPIRED) this.#release();
    return this.#sync === null;
  }

  /**
   * Waits until the fence is passed, while the GPU carries on with later commands. It may block, so the live loop must
   * not call it.
   */
  async wait(): Promise<void> {
    const gpu = this.#gpu;
    const deadline = performance.now() + (haveLateFences.has(gpu) ? 0 : MAX_POLLING_MILLISECONDS);
    // WebGL updates a fence only between tasks.
    await nextTask();
    while (!this.passed && performance.now() < deadline)
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    if (!this.passed) {
      const began = performance.now();
      gpu.finish();
      // The GPU had already finished, so this context's fences are late.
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

/**
 * Slices are issued in groups with a fence after each. At most two groups are in flight, so the GPU has one to draw
 * while the next is issued.
 */
const SLICES_PER_FENCE = 4;
/**
 * For each context: the slices issued since its latest fence, and that fence. The count carries over from frame to
 * frame.
 */
const pacing = new WeakMap<Gpu, { slices: number; previous?: Fence }>();

async function endSlice(gpu: Gpu): Promise<void> {
  const { slices = 0, previous } = pacing.get(gpu) ?? {};
  const isFull = slices + 1 === SLICES_PER_FENCE;
  pacing.set(gpu, isFull ? { slices: 0, previous: new Fence(gpu) } : { slices: slices + 1, previous });
  if (isFull) await previous?.wait();
}

/**
 * Issues the work at the GPU's own pace. It may block this thread, so it is for recordings and never for the live loop.
 */
export async function runPaced<Result>(work: Work<Result>, gpu: Gpu, signal?: AbortSignal): Promise<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const slice = work.next();
    if (slice.done) return slice.value;
    gpu.gl.flush();
    if (slice.value === "slice") await endSlice(gpu);
    else if (slice.value === "poll") {
      // Nothing more can be issued without the result, so nothing is lost by blocking.
      gpu.finish();
      await nextTask();
    } else await slice.value;
  }
}

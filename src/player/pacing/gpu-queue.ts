import type { Gpu } from "../../gpu/gl/gpu.ts";
import { Fence } from "../../gpu/gl/work.ts";

/** The constants of EXT_disjoint_timer_query_webgl2. */
interface TimerQueries {
  readonly TIME_ELAPSED_EXT: GLenum;
  readonly GPU_DISJOINT_EXT: GLenum;
}

interface Batch<Tag> {
  readonly tag: Tag;
  readonly fence: Fence;
  readonly query: WebGLQuery | undefined;
  /** How many times the batch has been found finished without its timer query's result. */
  waits: number;
}

export interface FinishedBatch<Tag> {
  readonly tag: Tag;
  /** The batch's GPU time in milliseconds, if the browser has timer queries. */
  readonly gpuTime: number | undefined;
}

/**
 * How many calls of `collect` wait for a timer query's result, which may arrive a little after the batch's fence has
 * passed.
 */
const MAX_WAITS = 1;

/** Tracks batches of draws with fences and timer queries, without ever blocking on the GPU. */
export class GpuQueue<Tag> {
  readonly #gpu: Gpu;
  readonly #timer: TimerQueries | null;
  readonly #batches: Batch<Tag>[] = [];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#timer = gpu.gl.getExtension("EXT_disjoint_timer_query_webgl2");
  }

  /** The number of batches that have not been collected. */
  get length(): number {
    return this.#batches.length;
  }

  /** The number of batches that the GPU has yet to finish. */
  get unfinished(): number {
    return this.#batches.filter(({ fence }) => !fence.passed).length;
  }

  /** Runs `draw`, and tracks all of its GL commands as one batch. */
  issue<Result>(tag: Tag, draw: () => Result): Result {
    const { gl } = this.#gpu;
    const timer = this.#timer;
    const query = (timer && gl.createQuery()) ?? undefined;
    if (timer && query) gl.beginQuery(timer.TIME_ELAPSED_EXT, query);
    try {
      return draw();
    } finally {
      if (timer && query) gl.endQuery(timer.TIME_ELAPSED_EXT);
      this.#batches.push({ tag, query, fence: new Fence(this.#gpu), waits: 0 });
    }
  }

  /** The batches that have finished since the last call, in order. */
  collect(): FinishedBatch<Tag>[] {
    const { gl } = this.#gpu;
    const finished: FinishedBatch<Tag>[] = [];
    for (let batch = this.#batches[0]; batch?.fence.passed; batch = this.#batches[0]) {
      const { tag, query } = batch;
      const isTimed = query !== undefined && Boolean(gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE));
      if (query && !isTimed && batch.waits++ < MAX_WAITS) break;
      const nanoseconds: number = isTimed ? gl.getQueryParameter(query, gl.QUERY_RESULT) : 0;
      if (query) gl.deleteQuery(query);
      this.#batches.shift();
      finished.push({ tag, gpuTime: nanoseconds > 0 ? nanoseconds / 1e6 : undefined });
    }
    // A disjoint event, such as a change of the GPU's clock speed, invalidates the timer queries that were running.
    const isDisjoint = finished.length > 0 && this.#timer && gl.getParameter(this.#timer.GPU_DISJOINT_EXT);
    return isDisjoint ? finished.map(({ tag }) => ({ tag, gpuTime: undefined })) : finished;
  }
}

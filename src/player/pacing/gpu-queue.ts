import type { Gpu } from "../../gpu/gl/gpu.ts";
import { Fence } from "../../gpu/gl/work.ts";

/** EXT_disjoint_timer_query_webgl2. */
interface TimerQueries {
  readonly TIME_ELAPSED_EXT: GLenum;
  readonly GPU_DISJOINT_EXT: GLenum;
}

interface Batch<Tag> {
  readonly tag: Tag;
  readonly fence: Fence;
  readonly query: WebGLQuery | undefined;
  /** Times that it has been found done, but without its timer's result. */
  waits: number;
}

export interface FinishedBatch<Tag> {
  readonly tag: Tag;
  /** Milliseconds, where the browser offers timer queries. */
  readonly gpuTime: number | undefined;
}

/** A timer's result may come a little after its fence has passed. */
const MOST_WAITS = 1;

/** Follows batches of draws through the GPU and times them, without ever waiting for it. */
export class GpuQueue<Tag> {
  readonly #gpu: Gpu;
  readonly #timer: TimerQueries | null;
  readonly #batches: Batch<Tag>[] = [];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#timer = gpu.gl.getExtension("EXT_disjoint_timer_query_webgl2");
  }

  /** Batches that have not been collected. */
  get length(): number {
    return this.#batches.length;
  }

  /** Batches that the GPU has yet to finish. */
  get unfinished(): number {
    return this.#batches.filter(({ fence }) => !fence.passed).length;
  }

  /** All that `draw` issues is one batch. */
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
      if (query && !isTimed && batch.waits++ < MOST_WAITS) break;
      const nanoseconds: number = isTimed ? gl.getQueryParameter(query, gl.QUERY_RESULT) : 0;
      if (query) gl.deleteQuery(query);
      this.#batches.shift();
      finished.push({ tag, gpuTime: nanoseconds > 0 ? nanoseconds / 1e6 : undefined });
    }
    // After a change of the GPU's clock, the timers that were running mean nothing.
    const isDisjoint = finished.length > 0 && this.#timer && gl.getParameter(this.#timer.GPU_DISJOINT_EXT);
    return isDisjoint ? finished.map(({ tag }) => ({ tag, gpuTime: undefined })) : finished;
  }
}

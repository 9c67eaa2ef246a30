import { Failure } from "../../base/failure.ts";
import type { Segment } from "../../export/plan/clip.ts";
import type { TaskHandlers } from "../browser/session.ts";
import type { TaskRunner } from "../browser/task-runner.ts";
import { warn } from "../report.ts";
import type { RenderInput } from "./render-job.ts";
import type { SegmentWriter } from "./segment-writer.ts";

export interface BrowserWorkerOptions {
  /** Called as frames are drawn, with the latest frame's number in the clip, counted from 1. */
  onProgress?(frame: number): void;
  /** False for output to a pipe, which cannot take back the frames of a failed attempt. The default is true. */
  readonly mayRestart?: boolean;
}

/** A call of `render` that has not finished. */
interface PendingSegment {
  readonly segment: Segment;
  openWriter(): Promise<SegmentWriter>;
  resolve(luminances: Uint8Array): void;
  reject(error: unknown): void;
  /** Set once the browser has been given the segment. */
  writer?: Promise<SegmentWriter> | undefined;
}

const MAX_ATTEMPTS = 4;
const DEFAULT_TIMEOUT_SECONDS = 30;
/** A deep orbit can keep a healthy browser silent for minutes, so each timeout multiplies the next by this. */
const TIMEOUT_GROWTH = 5;

/** Whether a new browser might succeed where this one failed. */
function isTransient(error: unknown): error is Failure {
  const code = error instanceof Failure && error.code;
  return code === "browser-crashed" || code === "browser-timed-out" || code === "context-lost";
}

/**
 * Renders a clip's segments on demand in a headless browser, and restarts the browser if it crashes, hangs or loses its
 * GPU.
 */
export class BrowserWorker {
  readonly #input: RenderInput;
  readonly #runner: TaskRunner;
  readonly #options: BrowserWorkerOptions;
  readonly #closing = new AbortController();
  readonly #signal: AbortSignal;
  /** The segments in the order in which they were asked for. */
  #pending: PendingSegment[] = [];
  /** Wakes the browser's request for its next segment. */
  #onPending: (() => void) | undefined;
  #running: Promise<void> | undefined;
  /** Failed attempts since the last finished segment. */
  #failures = 0;
  #timeoutSeconds = Number(process.env.ESCAPEMENT_PATIENCE) || DEFAULT_TIMEOUT_SECONDS;

  /** The runner may have a browser open already. The caller closes the runner, after closing this worker. */
  constructor(input: RenderInput, runner: TaskRunner, signal: AbortSignal, options: BrowserWorkerOptions = {}) {
    this.#input = input;
    this.#runner = runner;
    this.#options = options;
    this.#signal = AbortSignal.any([signal, this.#closing.signal]);
  }

  /**
   * Queues a segment. `openWriter` is called once for each attempt. Returns the frames' luminances, for the flash
   * meter.
   */
  render(segment: Segment, openWriter: () => Promise<SegmentWriter>): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      this.#pending.push({ segment, openWriter, resolve, reject });
      this.#onPending?.();
      this.#running ??= this.#run();
    });
  }

  /** Stops the browser's task, and rejects the segments that are not finished. */
  async close(): Promise<void> {
    this.#closing.abort(new Failure("The render was given up."));
    await this.#running;
  }

  async #run(): Promise<void> {
    for (;;) {
      // An attempt waits for more segments for ever, so it ends only with an error.
      const error = await this.#attempt().catch((thrown: unknown) => thrown);
      this.#onPending = undefined;
      await this.#cancelWriters();
      const mayRestart = (this.#options.mayRestart ?? true) && !this.#signal.aborted && this.#pending.length > 0;
      if (mayRestart && isTransient(error) && ++this.#failures < MAX_ATTEMPTS) {
        warn(`${error.reason} Starting it again.`);
        if (error.code === "browser-timed-out") this.#timeoutSeconds *= TIMEOUT_GROWTH;
        continue;
      }
      for (const { reject } of this.#pending.splice(0)) reject(error);
      this.#running = undefined;
      this.#failures = 0;
      return;
    }
  }

  #attempt(): Promise<unknown> {
    const { clip, media, engine } = this.#input;
    const handlers: TaskHandlers = {
      media,
      timeoutSeconds: this.#timeoutSeconds,
      onProgress: this.#options.onProgress,
      nextSegment: () => this.#startNextSegment(),
      write: async (bytes, position, first) => (await this.#pendingAt(first)?.writer)?.write(bytes, position),
      onSegmentDone: (first, luminances) => this.#finishSegment(first, luminances),
    };
    return this.#runner.runWithFallback({ type: "segments", clip }, engine, handlers, this.#signal);
  }

  #pendingAt(first: number): PendingSegment | undefined {
    return this.#pending.find(({ segment }) => segment.first === first);
  }

  async #startNextSegment(): Promise<Segment> {
    for (;;) {
      const next = this.#pending.find(({ writer }) => !writer);
      if (next) {
        next.writer = next.openWriter();
        // A failure to open the writer is reported at the first write.
        next.writer.catch(() => undefined);
        return next.segment;
      }
      await new Promise<void>((resolve) => {
        this.#onPending = resolve;
      });
    }
  }

  async #finishSegment(first: number, luminances: Uint8Array): Promise<void> {
    const done = this.#pendingAt(first);
    // All the segment's bytes have arrived, so it need not be drawn again even if the browser fails now.
    this.#pending = this.#pending.filter((other) => other !== done);
    this.#failures = 0;
    await done?.writer?.then((writer) => writer.finish()).then(() => done.resolve(luminances), done.reject);
  }

  async #cancelWriters(): Promise<void> {
    for (const pending of this.#pending) {
      const writer = await pending.writer?.catch(() => undefined);
      await writer?.cancel();
      pending.writer = undefined;
    }
  }
}

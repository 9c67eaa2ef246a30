import { Failure } from "../../base/failure.ts";
import type { Clip, Segment } from "../../export/plan/clip.ts";
import type { Engine } from "../browser/flags.ts";
import type { JobRunner } from "../browser/run-job.ts";
import { BrowserLost } from "../browser/session.ts";
import { warn } from "../report.ts";
import type { Media } from "../timeline-file.ts";
import type { SegmentWriter } from "./segment-writer.ts";

interface Order {
  readonly segment: Segment;
  open(): Promise<SegmentWriter>;
  resolve(luminances: Uint8Array): void;
  reject(error: unknown): void;
  writer?: Promise<SegmentWriter> | undefined;
}

export interface Setting {
  readonly clip: Clip;
  readonly media: Media;
  readonly engine: Engine;
  /** With the number of the last frame that was drawn, from 1. */
  progress?(frame: number): void;
  /** For a pipe, which cannot take back what it was given. */
  readonly triesOnce?: boolean;
}

const MOST_TRIES = 4;
/** A deep orbit can keep a healthy browser silent for minutes, so each restart waits this many times longer. */
const MORE_PATIENCE = 5;

/** A browser that records a clip's segments as they are asked for, and is restarted if it crashes or hangs. */
export class Darkroom {
  readonly #setting: Setting;
  readonly #runner: JobRunner;
  readonly #closing = new AbortController();
  readonly #signal: AbortSignal;
  /** In their order. Those with a writer are under way. */
  #orders: Order[] = [];
  #wake: (() => void) | undefined;
  #running: Promise<void> | undefined;
  #tries = 0;
  #patience = Number(process.env.ESCAPEMENT_PATIENCE) || 30;

  /** The runner may have a browser already. Its owner closes it, after this. */
  constructor(setting: Setting, runner: JobRunner, signal: AbortSignal) {
    this.#runner = runner;
    this.#setting = setting;
    this.#signal = AbortSignal.any([signal, this.#closing.signal]);
  }

  /** Gives its frames' luminances, for the flash meter. */
  develop(segment: Segment, open: Order["open"]): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      this.#orders.push({ segment, open, resolve, reject });
      this.#wake?.();
      this.#running ??= this.#run();
    });
  }

  async close(): Promise<void> {
    this.#closing.abort(new Failure("The render was given up."));
    await this.#running;
  }

  async #run(): Promise<void> {
    for (;;) {
      const error = await this.#try().catch((thrown: unknown) => thrown);
      this.#wake = undefined;
      for (const order of this.#orders) {
        await order.writer?.then(
          (writer) => writer.stop(),
          () => undefined,
        );
        order.writer = undefined;
      }
      const mayRetry = error instanceof BrowserLost && !this.#setting.triesOnce && !this.#signal.aborted;
      if (mayRetry && this.#orders.length > 0 && ++this.#tries < MOST_TRIES) {
        warn(`${error.message.replace(/ It may .*| Try again.*/, "")} Starting it again.`);
        if (error.message.includes("sign of life")) this.#patience *= MORE_PATIENCE;
        continue;
      }
      for (const { reject } of this.#orders.splice(0)) reject(error);
      this.#running = undefined;
      this.#tries = 0;
      return;
    }
  }

  #try(): Promise<unknown> {
    const { clip, media, engine, progress } = this.#setting;
    const orderOf = (first: number): Order | undefined => this.#orders.find(({ segment }) => segment.first === first);
    const next = async (): Promise<Segment> => {
      for (;;) {
        const order = this.#orders.find(({ writer }) => !writer);
        if (order) {
          order.writer = order.open();
          // It is told at the first write.
          order.writer.catch(() => undefined);
          return order.segment;
        }
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
      }
    };
    const write = async (bytes: Uint8Array, position: number, first: number): Promise<void> =>
      (await orderOf(first)?.writer)?.write(bytes, position);
    const finished = async (first: number, luminances: Uint8Array): Promise<void> => {
      const order = orderOf(first);
      // Its file is whole even if the browser goes now.
      this.#orders = this.#orders.filter((other) => other !== order);
      this.#tries = 0;
      await order?.writer?.then((writer) => writer.finish()).then(() => order.resolve(luminances), order.reject);
    };
    return this.#runner.runClip(
      { type: "segments", clip },
      engine,
      { media, progress, next, write, finished, patience: this.#patience },
      this.#signal,
    );
  }
}

import { Failure } from "../base/failure.ts";
import { alternatives, quote } from "../base/wording.ts";
import { formatSize, type Size } from "../math/geometry.ts";
import type { DataKind } from "../passes/iterate/field.ts";
import { type Effect, effectsOf } from "../passes/post.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Answer, Task } from "./band-renderer.ts";

/** A worker that runs `perform`, one task at a time. */
export interface Thread {
  perform(task: Task): Promise<Answer>;
  stop(): void;
}

export interface Image extends Size {
  /** RGBA, top row first. */
  readonly bytes: Uint8ClampedArray<ArrayBuffer>;
}

/** Enough that a slow band does not leave the other threads idle for long. */
const BANDS_PER_THREAD = 12;
/** Keeps a band's attachments in the processor's cache, and its time short. */
const MOST_BAND_PIXELS = 2 ** 15;
/** A thread has only its own rows. */
const NEEDS_NEIGHBOURS: readonly Effect[] = ["bloom", "aberration"];
const MOST_PIXELS = 2 ** 28;

/** Draws without WebGL, by sharing a picture's rows out among threads. */
export class CpuEngine {
  readonly #threads: readonly Thread[];
  /** Settles when the threads are free for the next picture. */
  #idle: Promise<unknown> = Promise.resolve();

  constructor(startThread: () => Thread, cores: number) {
    this.#threads = Array.from({ length: Math.max(cores, 1) }, startThread);
  }

  async render({ scene, size, samples, subframes }: RenderRequest, signal?: AbortSignal): Promise<Image> {
    assertCpuFits(size);
    const refused = effectsOf(scene).filter((name) => NEEDS_NEIGHBOURS.includes(name));
    if (refused.length > 0)
      throw new Failure(
        `The CPU engine cannot draw ${alternatives(refused.map(quote))}. Use another engine, or hold ${refused.map((name) => `${name}=0`).join(" and ")}.`,
      );
    const bytes = new Uint8ClampedArray(size.width * size.height * 4);
    await this.#fill(bytes, scene, size, { samples, subframes }, signal);
    return { ...size, bytes };
  }

  /** The numbers at the pixel centres, top row first, with −1 inside. */
  async measure(scene: Scene, size: Size, kind: DataKind, signal?: AbortSignal): Promise<Float64Array<ArrayBuffer>> {
    assertCpuFits(size);
    const values = new Float64Array(size.width * size.height);
    await this.#fill(values, scene, size, { kind }, signal);
    return values;
  }

  stop(): void {
    for (const thread of this.#threads) thread.stop();
  }

  #fill(whole: Answer, scene: Scene, size: Size, wanted: Task["wanted"], signal?: AbortSignal): Promise<unknown> {
    const { width, height } = size;
    const share = height / (this.#threads.length * BANDS_PER_THREAD);
    const bandRows = Math.ceil(Math.min(share, MOST_BAND_PIXELS / width));
    let nextRow = 0;
    const work = async (thread: Thread): Promise<void> => {
      while (nextRow < height) {
        signal?.throwIfAborted();
        const band = { width, height, firstRow: nextRow, rows: Math.min(bandRows, height - nextRow) };
        nextRow += bandRows;
        whole.set(await thread.perform({ scene, band, wanted }), (band.firstRow * whole.length) / height);
      }
    };
    const working = this.#idle.then(() => this.#threads.map(work));
    this.#idle = working.then((each) => Promise.allSettled(each));
    return working.then((each) => Promise.all(each));
  }
}

export function assertCpuFits(size: Size): void {
  if (size.width * size.height <= MOST_PIXELS) return;
  throw new Failure(
    `${formatSize(size)} is too large for the CPU engine, which draws as many pixels as 16384x16384. Choose a smaller size.`,
  );
}

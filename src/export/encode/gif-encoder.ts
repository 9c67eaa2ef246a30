import { GIFEncoder } from "ccapture.js";
import type { Canvas } from "../../gpu/gl/gpu.ts";
import type { Sink } from "../plan/sink.ts";

/** The part of gifenc's writer, inside ccapture's encoder, that streaming needs. */
interface GifWriter {
  readonly stream: { bytes(): Uint8Array<ArrayBuffer>; reset(): void };
  finish(): void;
}

/** ccapture's GIF encoder, with exact timing and each frame passed on at once. */
export class StreamingGifEncoder extends GIFEncoder {
  declare gif: GifWriter;
  readonly #fps: number;
  readonly #first: number;
  readonly #sink: Sink;
  readonly #drawFrame: () => void;
  #position = 0;

  /** `first` is the number of its first frame in the whole clip. */
  constructor(fps: number, first: number, sink: Sink, drawFrame: () => void) {
    super({ framerate: fps });
    this.#fps = fps;
    this.#first = first;
    this.#sink = sink;
    this.#drawFrame = drawFrame;
  }

  override async add(canvas: Canvas): Promise<void> {
    // ccapture 2.0 gives hundredths of a second where gifenc takes milliseconds, which makes every delay 0.
    // Rounding each frame's end, not its length, keeps the whole clip on time.
    const hundredths = (frame: number): number => Math.round(((this.#first + frame) * 100) / this.#fps);
    this.delay = 10 * (hundredths(this.frames + 1) - hundredths(this.frames));
    this.#drawFrame();
    await super.add(canvas);
    await this.#drain();
  }

  override async save(): Promise<null> {
    this.gif.finish();
    await this.#drain();
    return null;
  }

  async #drain(): Promise<void> {
    const bytes = this.gif.stream.bytes();
    this.gif.stream.reset();
    await this.#sink.write(bytes, this.#position);
    this.#position += bytes.length;
  }
}

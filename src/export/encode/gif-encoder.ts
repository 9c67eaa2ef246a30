import { GIFEncoder } from "ccapture.js";
import type { Canvas } from "../../gpu/gl/gpu.ts";
import type { Sink } from "../plan/sink.ts";

/** The part of gifenc's writer, inside ccapture.js's encoder, that streaming needs. */
interface GifWriter {
  readonly stream: { bytes(): Uint8Array<ArrayBuffer>; reset(): void };
  finish(): void;
}

/** ccapture.js's GIF encoder, changed to keep exact timing and to write each frame to the sink at once. */
export class StreamingGifEncoder extends GIFEncoder {
  declare gif: GifWriter;
  readonly #fps: number;
  readonly #first: number;
  readonly #sink: Sink;
  readonly #showFrame: () => void;
  #position = 0;

  /**
   * `first` is the number of this GIF's first frame in the whole clip. `showFrame` puts the current frame on the
   * canvas.
   */
  constructor(fps: number, first: number, sink: Sink, showFrame: () => void) {
    super({ framerate: fps });
    this.#fps = fps;
    this.#first = first;
    this.#sink = sink;
    this.#showFrame = showFrame;
  }

  override async add(canvas: Canvas): Promise<void> {
    // ccapture.js 2.0 gives hundredths of a second where gifenc takes milliseconds, which makes every delay 0.
    // Rounding each frame's end, not its length, keeps the whole clip on time.
    const hundredths = (frame: number): number => Math.round(((this.#first + frame) * 100) / this.#fps);
    this.delay = 10 * (hundredths(this.frames + 1) - hundredths(this.frames));
    this.#showFrame();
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

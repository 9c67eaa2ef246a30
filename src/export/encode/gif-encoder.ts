import { GIFEncoder } from "ccapture.js";
import type { Clip } from "../plan/clip.ts";
import type { Sink } from "../plan/sink.ts";
import { ditherToPalette } from "./gif-dither.ts";
import { paletteOf, type Rgb } from "./gif-palette.ts";

/** The part of gifenc's writer, inside ccapture.js's encoder, that streaming needs. */
interface GifWriter {
  readonly stream: { bytes(): Uint8Array<ArrayBuffer>; reset(): void };
  /** `delay` is in milliseconds. */
  writeFrame(indices: Uint8Array, width: number, height: number, options: { palette: Rgb[]; delay: number }): void;
  finish(): void;
}

/** ccapture.js's GIF encoder, changed to dither, to keep exact timing and to write each frame to the sink at once. */
export class StreamingGifEncoder extends GIFEncoder {
  declare gif: GifWriter;
  readonly #clip: Clip;
  readonly #sink: Sink;
  readonly #readFrame: () => Uint8Array;
  /** The number of the next frame in the whole clip. */
  #frame: number;
  #position = 0;

  /** `first` is the number of this GIF's first frame in the whole clip. `readFrame` gives a frame as 8-bit RGBA. */
  constructor(clip: Clip, first: number, sink: Sink, readFrame: () => Uint8Array) {
    super({ framerate: clip.fps });
    this.#clip = clip;
    this.#frame = first;
    this.#sink = sink;
    this.#readFrame = readFrame;
  }

  override async add(): Promise<void> {
    const { size, fps } = this.#clip;
    // A GIF counts hundredths of a second. Rounding each frame's end, not its length, keeps the whole clip on time.
    const hundredths = (frame: number): number => Math.round((frame * 100) / fps);
    const delay = 10 * (hundredths(this.#frame + 1) - hundredths(this.#frame));
    const rgba = this.#readFrame();
    const palette = paletteOf(rgba);
    this.gif.writeFrame(ditherToPalette(rgba, size, palette), size.width, size.height, { palette, delay });
    this.#frame++;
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

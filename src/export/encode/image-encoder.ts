import { FrameEncoder } from "ccapture.js";
import type { Clip } from "../plan/clip.ts";
import type { ImageSequenceFormat } from "../plan/formats.ts";
import type { Sink } from "../plan/sink.ts";
import { encodeCanvas } from "./canvas-image.ts";

/** Writes each frame to the sink at once, as an image. ccapture.js's own encoder would gather the images in memory. */
export class ImageSequenceEncoder extends FrameEncoder {
  readonly #clip: Clip;
  readonly #format: ImageSequenceFormat;
  readonly #sink: Sink;
  readonly #showFrame: () => void;
  #writing: Promise<void> | undefined;

  /** `showFrame` puts the current frame on the canvas. */
  constructor(clip: Clip, format: ImageSequenceFormat, sink: Sink, showFrame: () => void) {
    super({});
    this.#clip = clip;
    this.#format = format;
    this.#sink = sink;
    this.#showFrame = showFrame;
  }

  override async add(canvas: OffscreenCanvas): Promise<void> {
    const frame = this.frames;
    this.#showFrame();
    const image = await encodeCanvas(canvas, this.#format, this.#clip.quality);
    await this.#writing;
    // The image is written while the next frame is drawn. A failed write rejects the next `add` or `save`.
    this.#writing = this.#sink.writeFrame(frame, image);
    this.#writing.catch(() => undefined);
    await super.add();
  }

  override async save(): Promise<null> {
    await this.#writing;
    return null;
  }
}

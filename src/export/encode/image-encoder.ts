import { FrameEncoder } from "ccapture.js";
import type { Sink } from "../plan/sink.ts";

/** Writes each frame to the sink at once, as an image. ccapture.js's own encoder would gather the images in memory. */
export class ImageSequenceEncoder extends FrameEncoder {
  readonly #mediaType: string;
  readonly #sink: Sink;
  readonly #showFrame: () => void;
  #writing: Promise<void> | undefined;

  /** `showFrame` puts the current frame on the canvas. */
  constructor(mediaType: string, sink: Sink, showFrame: () => void) {
    super({});
    this.#mediaType = mediaType;
    this.#sink = sink;
    this.#showFrame = showFrame;
  }

  override async add(canvas: OffscreenCanvas): Promise<void> {
    const frame = this.frames;
    this.#showFrame();
    const image = await canvas.convertToBlob({ type: this.#mediaType });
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

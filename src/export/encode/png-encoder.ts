import { FrameEncoder } from "ccapture.js";
import type { Sink } from "../plan/sink.ts";

/** PNG frames for ccapture, each passed on at once. Its own encoder gathers them into a tar file in memory. */
export class PngSequenceEncoder extends FrameEncoder {
  readonly #sink: Sink;
  readonly #drawFrame: () => void;
  #writing: Promise<void> | undefined;

  constructor(sink: Sink, drawFrame: () => void) {
    super({});
    this.#sink = sink;
    this.#drawFrame = drawFrame;
  }

  override async add(canvas: OffscreenCanvas): Promise<void> {
    const frame = this.frames;
    this.#drawFrame();
    const image = await canvas.convertToBlob({ type: "image/png" });
    await this.#writing;
    // Written while the next frame is drawn. A failure comes out at the next `await` of it.
    this.#writing = this.#sink.writeFrame(frame, image);
    this.#writing.catch(() => undefined);
    await super.add();
  }

  override async save(): Promise<null> {
    await this.#writing;
    return null;
  }
}

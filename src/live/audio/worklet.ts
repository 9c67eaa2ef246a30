// The audio worklet that posts the input to the page, in stereo blocks of whole analysis hops.
import { HOP } from "../../audio/bands.ts";

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

const BLOCK = 2 * HOP;

registerProcessor(
  "blocks",
  class extends AudioWorkletProcessor {
    readonly #block = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
    #filled = 0;

    process([channels = []]: Float32Array[][]): boolean {
      // A disconnected input has no channels, and counts as one render quantum of silence.
      for (let at = 0; at < (channels[0]?.length ?? 128); at++) {
        for (const [channel, samples] of this.#block.entries()) samples[this.#filled] = channels[channel]?.[at] ?? 0;
        this.#filled = (this.#filled + 1) % BLOCK;
        if (this.#filled === 0) this.port.postMessage(this.#block);
      }
      return true;
    }
  },
);

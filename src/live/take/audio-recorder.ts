import {
  AudioSample,
  AudioSampleSource,
  BufferTarget,
  OggOutputFormat,
  Output,
  Quality,
  WavOutputFormat,
} from "mediabunny";
import { excerpt, SAMPLE_RATE, type Sound } from "../../audio/sound.ts";

const BITRATE = 192_000;
/** How far the sound may drift from the picture before silence is inserted or a block is dropped. */
const MAX_DRIFT_SAMPLES = 0.03 * SAMPLE_RATE;

/** Records the audio input during a take, and encodes it while it arrives. */
export class AudioRecorder {
  /** Safari before 26 has no sound encoder, so there the sound stays uncompressed. */
  readonly #isOpus = "AudioEncoder" in globalThis;
  readonly fileName = this.#isOpus ? "sound.ogg" : "sound.wav";
  readonly #output = new Output({
    format: this.#isOpus ? new OggOutputFormat() : new WavOutputFormat(),
    target: new BufferTarget(),
  });
  readonly #source = new AudioSampleSource(
    this.#isOpus ? { codec: "opus", quality: new Quality({ bitrate: BITRATE }) } : { codec: "pcm-s16" },
  );
  /** The chain of blocks that are being encoded. After a failure, the later blocks are skipped. */
  #encoding: Promise<unknown>;
  #samples = 0;

  constructor() {
    this.#output.addAudioTrack(this.#source);
    this.#encoding = this.#output.start();
  }

  /** Adds a block of samples. `time` is the time in the take at which the block ends, in seconds. */
  add(sound: Sound, time: number): void {
    const length = sound[0]?.length ?? 0;
    const start = Math.round(time * SAMPLE_RATE) - length;
    const maxDrift = this.#samples === 0 ? 0 : MAX_DRIFT_SAMPLES;
    if (start < this.#samples - maxDrift) return;
    if (start > this.#samples + maxDrift)
      while (this.#samples < start)
        this.#encode([new Float32Array(), new Float32Array()], Math.min(start - this.#samples, SAMPLE_RATE));
    this.#encode(sound, length);
  }

  async finish(): Promise<Uint8Array<ArrayBuffer>> {
    await this.#encoding;
    await this.#output.finalize();
    return new Uint8Array(this.#output.target.buffer ?? []);
  }

  #encode(sound: Sound, length: number): void {
    const timestamp = this.#samples / SAMPLE_RATE;
    this.#samples += length;
    this.#encoding = this.#encoding.then(() => {
      const sample = new AudioSample({
        data: excerpt(sound, 0, length),
        format: "f32-planar",
        numberOfChannels: 2,
        sampleRate: SAMPLE_RATE,
        timestamp,
      });
      return this.#source.add(sample).finally(() => sample.close());
    });
    // `finish` reports a failure when the take ends.
    this.#encoding.catch(() => undefined);
  }
}

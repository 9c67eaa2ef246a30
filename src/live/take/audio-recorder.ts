import { AudioSample, AudioSampleSource, BufferTarget, OggOutputFormat, Output, Quality } from "mediabunny";
import { excerpt, SAMPLE_RATE, type Sound } from "../../audio/sound.ts";

const BITRATE = 192_000;
/** Samples by which the sound may part from the picture, before silence is added or a block is left out. */
const MAX_DRIFT_SAMPLES = 0.03 * SAMPLE_RATE;

/** The input's sound during a take, encoded as it comes. */
export class AudioRecorder {
  readonly #output = new Output({ format: new OggOutputFormat(), target: new BufferTarget() });
  readonly #source = new AudioSampleSource({ codec: "opus", quality: new Quality({ bitrate: BITRATE }) });
  #turn: Promise<unknown>;
  #samples = 0;

  constructor() {
    this.#output.addAudioTrack(this.#source);
    this.#turn = this.#output.start();
  }

  /** `time` is the take's, at the block's end. */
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
    await this.#turn;
    await this.#output.finalize();
    return new Uint8Array(this.#output.target.buffer ?? []);
  }

  #encode(sound: Sound, length: number): void {
    const timestamp = this.#samples / SAMPLE_RATE;
    this.#samples += length;
    this.#turn = this.#turn.then(() => {
      const sample = new AudioSample({
        data: excerpt(sound, 0, length),
        format: "f32-planar",
        numberOfChannels: 2,
        sampleRate: SAMPLE_RATE,
        timestamp,
      });
      return this.#source.add(sample).finally(() => sample.close());
    });
    // A failure is told when the take ends.
    this.#turn.catch(() => undefined);
  }
}

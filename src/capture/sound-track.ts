import { AudioSample, AudioSampleSource, canEncodeAudio, Quality } from "mediabunny";
import { excerpt, SAMPLE_RATE, type Sound } from "../audio/sound.ts";
import { Failure } from "../base/failure.ts";
import type { Clip } from "./clip.ts";

const BITS_A_CHANNEL = 128_000;

/** A clip's sound, encoded in step with its frames. */
export class SoundTrack {
  readonly source: AudioSampleSource;
  readonly #clip: Clip;
  readonly #sound: Sound;
  #samples = 0;

  private constructor(clip: Clip, sound: Sound) {
    const quality = new Quality({ bitrate: BITS_A_CHANNEL * sound.length });
    this.source = new AudioSampleSource({ codec: clip.format === "mp4" ? "aac" : "opus", quality });
    this.#clip = clip;
    this.#sound = sound;
  }

  static async open(clip: Clip, sound: Sound): Promise<SoundTrack> {
    // Also where the browser has an AAC encoder, since only this one's delay is known, and written into the file.
    if (clip.format === "mp4") (await import("@mediabunny/aac-encoder")).registerAacEncoder();
    else if (!(await canEncodeAudio("opus")))
      throw new Failure("This browser has no Opus encoder. Record MP4, or use Chrome or Edge.");
    return new SoundTrack(clip, sound);
  }

  /** For the room that is kept for an MP4's index. */
  get mostPackets(): number {
    return Math.ceil((this.#clip.frames / this.#clip.fps) * (SAMPLE_RATE / 480)) + 16;
  }

  /** Encodes up to the end of so many frames. */
  async catchUp(frames: number): Promise<void> {
    const { from, fps, timeline } = this.#clip;
    const length = Math.round((frames / fps) * SAMPLE_RATE) - this.#samples;
    const period = timeline.loop ? Math.round(timeline.duration * SAMPLE_RATE) : Infinity;
    const sample = new AudioSample({
      data: excerpt(this.#sound, Math.round(from * SAMPLE_RATE) + this.#samples, length, period),
      format: "f32-planar",
      numberOfChannels: this.#sound.length,
      sampleRate: SAMPLE_RATE,
      timestamp: this.#samples / SAMPLE_RATE,
    });
    this.#samples += length;
    await this.source.add(sample).finally(() => sample.close());
  }
}

import { AudioSample, AudioSampleSource, canEncodeAudio, Output, Quality, WavOutputFormat } from "mediabunny";
import { excerpt, SAMPLE_RATE, type SampleRange, type Sound } from "../../audio/sound.ts";
import { Failure } from "../../base/failure.ts";
import type { Clip } from "../plan/clip.ts";
import { rawPixelsOf } from "../plan/codecs.ts";
import type { Sink } from "../plan/sink.ts";
import { containerOf, targetOf } from "./container.ts";

const BITS_PER_CHANNEL = 128_000;

/** MP4 takes this AAC encoder even where the browser has one, since only its delay is known, and written into the file. */
export async function loadSoundEncoder(clip: Clip): Promise<void> {
  if (clip.format === "mp4" && !rawPixelsOf(clip)) (await import("@mediabunny/aac-encoder")).registerAacEncoder();
}

/** The samples under a clip's frames, from frame `first` up to frame `end`. */
export function spanOf({ from, fps, timeline }: Clip, first: number, end: number): SampleRange {
  const samplesIn = (frames: number): number => Math.round((frames / fps) * SAMPLE_RATE);
  return {
    first: Math.round(from * SAMPLE_RATE) + samplesIn(first),
    length: samplesIn(end) - samplesIn(first),
    period: timeline.loop ? Math.round(timeline.duration * SAMPLE_RATE) : Infinity,
  };
}

/** A clip's sound, encoded in step with its frames. For ffmpeg it is left as it is. */
export class SoundTrack {
  readonly source: AudioSampleSource;
  readonly #clip: Clip;
  readonly #sound: Sound;
  #frames = 0;
  #samples = 0;

  private constructor(clip: Clip, sound: Sound) {
    const quality = new Quality({ bitrate: BITS_PER_CHANNEL * sound.length });
    this.source = new AudioSampleSource(
      rawPixelsOf(clip) ? { codec: "pcm-s24" } : { codec: clip.format === "mp4" ? "aac" : "opus", quality },
    );
    this.#clip = clip;
    this.#sound = sound;
  }

  static async open(clip: Clip, sound: Sound): Promise<SoundTrack> {
    await loadSoundEncoder(clip);
    if (clip.format === "webm" && !(await canEncodeAudio("opus")))
      throw new Failure("This browser has no Opus encoder. Record MP4, or use Chrome or Edge.");
    return new SoundTrack(clip, sound);
  }

  /** For the room that is kept for an MP4's index. */
  get mostPackets(): number {
    return Math.ceil((this.#clip.frames / this.#clip.fps) * (SAMPLE_RATE / 480)) + 16;
  }

  /** Encodes up to the end of so many frames. */
  async catchUp(frames: number): Promise<void> {
    const { first, length, period } = spanOf(this.#clip, this.#frames, frames);
    const sample = new AudioSample({
      data: excerpt(this.#sound, first, length, period),
      format: "f32-planar",
      numberOfChannels: this.#sound.length,
      sampleRate: SAMPLE_RATE,
      timestamp: this.#samples / SAMPLE_RATE,
    });
    this.#frames = frames;
    this.#samples += length;
    await this.source.add(sample).finally(() => sample.close());
  }
}

/** A file with only a clip's sound, to be joined with its segments. */
export async function recordSound(clip: Clip, sound: Sound, sink: Pick<Sink, "write">): Promise<void> {
  const track = await SoundTrack.open(clip, sound);
  const output = new Output({
    format: rawPixelsOf(clip) ? new WavOutputFormat({ large: true }) : containerOf(clip.format),
    target: targetOf(sink),
  });
  output.addAudioTrack(track.source, { maximumPacketCount: track.mostPackets });
  await output.start();
  for (let frames = 0; frames < clip.frames; ) {
    frames = Math.min(frames + Math.ceil(clip.fps), clip.frames);
    await track.catchUp(frames);
  }
  await output.finalize();
}

import {
  type AudioCodec,
  AudioSample,
  AudioSampleSource,
  canEncodeAudio,
  Output,
  Quality,
  WavOutputFormat,
} from "mediabunny";
import { excerpt, SAMPLE_RATE, type SampleRange, type Sound } from "../../audio/sound.ts";
import { Failure } from "../../base/failure.ts";
import type { Clip } from "../plan/clip.ts";
import { encodingOf } from "../plan/formats.ts";
import type { Sink } from "../plan/sink.ts";
import { muxerOf, targetOf } from "./container.ts";

const BITRATE_PER_CHANNEL = 128_000;

/** Sound for ffmpeg stays uncompressed, since ffmpeg encodes it when it joins the segments. */
function soundCodecOf(clip: Clip): AudioCodec {
  const encoding = encodingOf(clip);
  return encoding.kind === "browser-video" ? encoding.container.soundCodec : "pcm-s24";
}

/**
 * The bundled AAC encoder is used even where the browser has one, since only its delay is known and written into the
 * file.
 */
export async function loadSoundEncoder(clip: Clip): Promise<void> {
  if (soundCodecOf(clip) === "aac") (await import("@mediabunny/aac-encoder")).registerAacEncoder();
}

/** The samples of the soundtrack that play from frame `first` of a clip up to frame `end`. */
export function sampleRangeOf({ from, fps, timeline }: Clip, first: number, end: number): SampleRange {
  const samplesIn = (frames: number): number => Math.round((frames / fps) * SAMPLE_RATE);
  return {
    first: Math.round(from * SAMPLE_RATE) + samplesIn(first),
    length: samplesIn(end) - samplesIn(first),
    period: timeline.loop ? Math.round(timeline.duration * SAMPLE_RATE) : Infinity,
  };
}

/** Encodes a clip's sound in step with its frames. */
export class SoundTrack {
  readonly source: AudioSampleSource;
  readonly #clip: Clip;
  readonly #sound: Sound;
  #frames = 0;
  #samples = 0;

  private constructor(clip: Clip, sound: Sound) {
    const quality = new Quality({ bitrate: BITRATE_PER_CHANNEL * sound.length });
    const codec = soundCodecOf(clip);
    this.source = new AudioSampleSource(codec === "pcm-s24" ? { codec } : { codec, quality });
    this.#clip = clip;
    this.#sound = sound;
  }

  static async open(clip: Clip, sound: Sound): Promise<SoundTrack> {
    await loadSoundEncoder(clip);
    if (soundCodecOf(clip) === "opus" && !(await canEncodeAudio("opus")))
      throw new Failure("This browser has no Opus encoder. Record MP4, or use Chrome or Edge.");
    return new SoundTrack(clip, sound);
  }

  /** An upper bound on the track's packets, from which the muxer reserves room for an MP4's index. */
  get maxPackets(): number {
    return Math.ceil((this.#clip.frames / this.#clip.fps) * (SAMPLE_RATE / 480)) + 16;
  }

  /** Encodes the sound up to the end of the clip's first `frames` frames. */
  async encodeUpTo(frames: number): Promise<void> {
    const { first, length, period } = sampleRangeOf(this.#clip, this.#frames, frames);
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

/** Writes a file with only a clip's sound, which is later joined with the segments. */
export async function recordSound(clip: Clip, sound: Sound, sink: Pick<Sink, "write">): Promise<void> {
  const track = await SoundTrack.open(clip, sound);
  const encoding = encodingOf(clip);
  const output = new Output({
    format: encoding.kind === "browser-video" ? muxerOf(encoding.container) : new WavOutputFormat({ large: true }),
    target: targetOf(sink),
  });
  output.addAudioTrack(track.source, { maximumPacketCount: track.maxPackets });
  await output.start();
  for (let frames = 0; frames < clip.frames; ) {
    frames = Math.min(frames + Math.ceil(clip.fps), clip.frames);
    await track.encodeUpTo(frames);
  }
  await output.finalize();
}

import { FrameEncoder } from "ccapture.js";
import { type VideoEncodingConfig, VideoSample, VideoSampleSource } from "mediabunny";
import { Failure } from "../../base/failure.ts";
import type { LoadedClip } from "../plan/clip.ts";
import type { BrowserContainer } from "../plan/formats.ts";
import type { Sink } from "../plan/sink.ts";
import { isPanorama } from "../spherical/panorama.ts";
import { type VideoFile, videoFileOf } from "./container.ts";
import type { SoundTrack } from "./sound-track.ts";

/** A frame as limited-range BT.709 4:2:0. I420A has a fourth plane, of straight alpha. */
export interface VideoPixels {
  readonly format: "NV12" | "I420A";
  readonly bytes: Uint8Array;
  readonly layout: PlaneLayout[];
}

const BT709: VideoColorSpaceInit = { primaries: "bt709", transfer: "bt709", matrix: "bt709", fullRange: false };

/**
 * Encodes video with WebCodecs, and streams the file to a sink. ccapture.js's own encoders hold the whole file in
 * memory.
 */
export class StreamingVideoEncoder extends FrameEncoder {
  readonly #clip: LoadedClip;
  readonly #readFrame: () => VideoPixels;
  readonly #file: VideoFile;
  readonly #source: VideoSampleSource;
  readonly #soundTrack: SoundTrack | undefined;
  readonly #keyFrameSeconds: number;
  /** Frames given to the encoder, with the priming frames. A frame that yields no packet was dropped. */
  #submitted = 0;
  #packets = 0;

  constructor(
    clip: LoadedClip,
    container: BrowserContainer,
    settings: VideoEncodingConfig,
    sink: Sink,
    readFrame: () => VideoPixels,
    soundTrack?: SoundTrack,
  ) {
    super({ framerate: clip.fps });
    this.#clip = clip;
    this.#readFrame = readFrame;
    this.#keyFrameSeconds = container.keyFrameSeconds;
    this.#file = videoFileOf(container, sink, isPanorama(clip));
    this.#source = new VideoSampleSource({ ...settings, onEncodedPacket: () => this.#packets++ });
    this.#file.output.addVideoTrack(this.#source, {
      name: this.#file.trackName,
      frameRate: clip.fps,
      maximumPacketCount: clip.frames + (clip.primingFrames ?? 0),
    });
    if (clip.embedded) this.#file.output.setMetadataTags({ comment: clip.embedded });
    this.#soundTrack = soundTrack;
    if (soundTrack) this.#file.output.addAudioTrack(soundTrack.source, { maximumPacketCount: soundTrack.maxPackets });
  }

  override async start(): Promise<void> {
    await super.start();
    await this.#file.output.start();
  }

  /** Returns once the encoder has room for more, so the next frame is drawn while this one is encoded. */
  override async add(): Promise<void> {
    const { fps, primingFrames = 0 } = this.#clip;
    const pixels = this.#readFrame();
    while (this.#submitted < primingFrames) await this.#encode(pixels, this.#submitted === 0);
    const groupOf = (frame: number): number => Math.floor(frame / fps / this.#keyFrameSeconds);
    const isKeyFrame = this.frames === 0 || groupOf(this.frames) !== groupOf(this.frames - 1);
    await this.#encode(pixels, isKeyFrame);
    await this.#soundTrack?.encodeUpTo(this.frames + 1);
    await super.add();
  }

  async #encode({ format, bytes, layout }: VideoPixels, keyFrame: boolean): Promise<void> {
    const { size, fps } = this.#clip;
    const timing = { timestamp: this.#submitted++ / fps, duration: 1 / fps };
    const frame = new VideoFrame(bytes, {
      format,
      codedWidth: size.width,
      codedHeight: size.height,
      layout,
      colorSpace: BT709,
      timestamp: Math.round(timing.timestamp * 1e6),
      duration: Math.round(timing.duration * 1e6),
    });
    const sample = new VideoSample(frame, timing);
    try {
      await this.#source.add(sample, { keyFrame });
    } finally {
      sample.close();
    }
  }

  override async save(): Promise<null> {
    await this.#file.finish();
    if (this.#packets !== this.#submitted) {
      throw new Failure(
        `The browser's encoder dropped ${this.#submitted - this.#packets} of ${this.frames} frames. Raise the quality or the bitrate.`,
      );
    }
    return null;
  }

  override async dispose(): Promise<void> {
    if (this.#file.output.state === "started") await this.#file.output.cancel();
  }
}

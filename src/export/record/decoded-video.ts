// A trap's video for a render, in which each time gets exactly the frame that the file has at that time.
import { BufferSource, Input, MATROSKA, MP4, QTFF, type VideoSample, VideoSampleSink, WEBM } from "mediabunny";
import { modulo } from "../../math/scalar.ts";
import { MAX_PICTURE_SIDE, paintPicture, type TrapPicture } from "../../titles/traps/picture.ts";
import { FRAME_TIME_TOLERANCE, type OpenVideo, undecodableVideo } from "../../titles/traps/played-video.ts";

/** A time that is further ahead than this many seconds is reached from its key frame, and not through every frame. */
const MAX_READ_AHEAD = 2;

function pictureOfSample(sample: VideoSample): TrapPicture {
  const { displayWidth: width, displayHeight: height } = sample;
  return paintPicture({ width, height }, Math.min(Math.max(width, height), MAX_PICTURE_SIDE), (context) => {
    context.imageSmoothingQuality = "high";
    sample.draw(context, 0, 0, width, height);
  });
}

/** Decodes forward from a time, since a render nearly always asks for the same frame or a later one. */
class FrameReader {
  readonly #samples: AsyncGenerator<VideoSample, void>;
  #time: number;
  #next: VideoSample | undefined;
  #picture: TrapPicture | undefined;

  constructor(sink: VideoSampleSink, time: number) {
    this.#samples = sink.samples(time);
    this.#time = time;
  }

  reaches(time: number): boolean {
    return time >= this.#time && time < this.#time + MAX_READ_AHEAD;
  }

  /** The last frame that begins at or before a time. */
  async pictureAt(time: number): Promise<TrapPicture | undefined> {
    this.#time = time;
    let current: VideoSample | undefined;
    for (;;) {
      this.#next ??= (await this.#samples.next()).value ?? undefined;
      if (!this.#next || (this.#next.timestamp > time && (current || this.#picture))) break;
      current?.close();
      current = this.#next;
      this.#next = undefined;
    }
    if (current) this.#picture = pictureOfSample(current);
    current?.close();
    return this.#picture;
  }

  close(): void {
    this.#next?.close();
    void this.#samples.return();
  }
}

/** Two shots or layers may show one video at different times, and each then keeps a reader. */
const MAX_READERS = 3;

export const openDecodedVideo: OpenVideo = async (bytes, path) => {
  const refuse = (): never => {
    throw undecodableVideo(path);
  };
  const input = new Input({ source: new BufferSource(bytes), formats: [MP4, QTFF, WEBM, MATROSKA] });
  const track = (await input.getPrimaryVideoTrack().catch(refuse)) ?? refuse();
  // Frames before 0 are those that an edit list has cut off.
  const start = Math.max(await track.getFirstTimestamp().catch(refuse), 0);
  const duration = (await track.computeDuration().catch(refuse)) - start;
  const sink = new VideoSampleSink(track);
  const readers: FrameReader[] = [];

  const source = async (time: number): Promise<TrapPicture> => {
    const wanted = start + (duration > 0 ? modulo(time + FRAME_TIME_TOLERANCE, duration) : 0);
    let reader = readers.find((each) => each.reaches(wanted));
    if (!reader) {
      reader = new FrameReader(sink, wanted);
      if (readers.unshift(reader) > MAX_READERS) readers.pop()?.close();
    }
    return (await reader.pictureAt(wanted).catch(refuse)) ?? refuse();
  };
  await source(0);
  return source;
};

import {
  EncodedAudioPacketSource,
  type EncodedPacket,
  EncodedPacketSink,
  EncodedVideoPacketSource,
  type Input,
  type Output,
} from "mediabunny";
import { Failure } from "../../../base/failure.ts";
import { videoFileOf } from "../../../export/encode/container.ts";
import type { Segment } from "../../../export/plan/clip.ts";
import type { BrowserVideo } from "../../../export/plan/formats.ts";
import { primingFramesOf } from "../../../export/plan/segments.ts";
import { isPanorama } from "../../../export/spherical/panorama.ts";
import { type OpenFile, writeFileAt } from "../../output/file.ts";
import { withMediaFile } from "../media-file.ts";
import type { JoinRequest } from "./request.ts";

/** Adds a sound track to the output. Returns the function that copies its packets up to a time in seconds. */
async function addSoundTrack(output: Output, input: Input): Promise<(until: number) => Promise<void>> {
  const track = await input.getPrimaryAudioTrack();
  const codec = await track?.getCodec();
  const decoderConfig = await track?.getDecoderConfig();
  if (!track || !codec || !decoderConfig) throw new Error("The sound has no track.");
  const source = new EncodedAudioPacketSource(codec);
  const packets = new EncodedPacketSink(track);
  output.addAudioTrack(source, { maximumPacketCount: (await track.computePacketStats()).packetCount });
  let packet: EncodedPacket | null = await packets.getFirstPacket();
  return async (until) => {
    for (; packet && packet.timestamp < until; packet = await packets.getNextPacket(packet))
      await source.add(packet, { decoderConfig });
  };
}

async function remux(
  { clip, segments, store, embedded, signal }: JoinRequest,
  { codec, container }: BrowserVideo,
  sound: Input | undefined,
  file: OpenFile,
): Promise<void> {
  const { fps } = clip;
  const primingFrames = primingFramesOf(clip);
  const { output, trackName, finish } = videoFileOf(container, file, isPanorama(clip));
  const video = new EncodedVideoPacketSource(codec.name);
  output.addVideoTrack(video, { name: trackName, frameRate: fps, maximumPacketCount: clip.frames });
  const copySoundUpTo = sound && (await addSoundTrack(output, sound));
  if (embedded) output.setMetadataTags({ comment: embedded });
  await output.start();

  const copySegment = async (input: Input, segment: Segment): Promise<void> => {
    const track = await input.getPrimaryVideoTrack();
    const decoderConfig = (await track?.getDecoderConfig()) ?? undefined;
    let copied = 0;
    for await (const packet of track ? new EncodedPacketSink(track).packets() : []) {
      signal.throwIfAborted();
      // H.264 may store its frames out of order, so a frame's number comes from its timestamp. Matroska rounds that to
      // a millisecond, which is exact enough up to the highest frame rate, 1000.
      const index = Math.round(packet.timestamp * fps) - primingFrames;
      if (index < 0) continue;
      const frame = segment.first + index;
      await video.add(packet.clone({ timestamp: frame / fps, duration: 1 / fps }), { decoderConfig });
      copied++;
      await copySoundUpTo?.((segment.first + copied) / fps);
    }
    if (copied !== segment.frames)
      throw new Failure(
        `${store.pathOf(segment)} has ${copied} frames, and not ${segment.frames}. Remove it, and run the command again.`,
      );
  };
  for await (const segment of segments) {
    await withMediaFile(store.pathOf(segment), (input) => copySegment(input, segment));
    await file.sync();
  }
  await copySoundUpTo?.(Infinity);
  await finish();
}

/** Copies the packets of the segments and of the sound into one file, interleaved. */
export function joinBrowserVideo(request: JoinRequest, encoding: BrowserVideo, path: string): Promise<void> {
  const write = (sound?: Input): Promise<void> =>
    writeFileAt(path, request.output, (file) => remux(request, encoding, sound, file));
  return request.soundPath ? withMediaFile(request.soundPath, write) : write();
}

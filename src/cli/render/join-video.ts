// Joins segments, and the sound, without encoding either again.
import { writeFile } from "node:fs/promises";
import { basename, dirname } from "node:path";
import {
  EncodedAudioPacketSource,
  type EncodedPacket,
  EncodedPacketSink,
  EncodedVideoPacketSource,
  type Input,
  Output,
} from "mediabunny";
import { Failure } from "../../base/failure.ts";
import { containerOf, targetOf } from "../../export/encode/container.ts";
import type { Clip, Segment } from "../../export/plan/clip.ts";
import { codecOf } from "../../export/plan/codecs.ts";
import { primingFramesOf } from "../../export/plan/segments.ts";
import { BROWSER_CODECS } from "../../export/plan/video-settings.ts";
import { withFile } from "../file-errors.ts";
import { writeFileAt } from "../output/file.ts";
import { startFfmpeg, timescaleOf } from "./ffmpeg.ts";
import type { Shelf } from "./shelf.ts";
import { withVideo } from "./video-file.ts";

export interface Joining {
  readonly clip: Clip;
  /** Each is joined while later ones are still being made. */
  readonly segments: AsyncIterable<Segment>;
  readonly shelf: Pick<Shelf, "pathOf" | "newPath">;
  /** A file with the sound alone. */
  readonly sound: string | undefined;
  readonly embedded: string | undefined;
  /** As the user named it. */
  readonly output: string;
  readonly signal: AbortSignal;
}

/** Adds the sound's track, and gives the function that copies its packets up to a time. */
async function addSound(output: Output, input: Input): Promise<(until: number) => Promise<void>> {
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

export function joinPackets(
  { clip, segments, shelf, sound, embedded, output: shown, signal }: Joining,
  path: string,
): Promise<void> {
  const { fps, frames, format } = clip;
  const primingFrames = primingFramesOf(clip);
  const join = (soundInput?: Input): Promise<void> =>
    writeFileAt(path, shown, async (file) => {
      const output = new Output({ format: containerOf(format), target: targetOf(file) });
      const video = new EncodedVideoPacketSource(BROWSER_CODECS[codecOf(clip) as keyof typeof BROWSER_CODECS]);
      output.addVideoTrack(video, { frameRate: fps, maximumPacketCount: frames });
      const copySound = soundInput && (await addSound(output, soundInput));
      if (embedded) output.setMetadataTags({ comment: embedded });
      await output.start();
      const copy = async (input: Input, segment: Segment): Promise<void> => {
        const track = await input.getPrimaryVideoTrack();
        const decoderConfig = (await track?.getDecoderConfig()) ?? undefined;
        let count = 0;
        for await (const packet of track ? new EncodedPacketSink(track).packets() : []) {
          signal.throwIfAborted();
          // Only H.264 may reorder its frames, and a WebM's times are rounded.
          const place = format === "mp4" ? Math.round(packet.timestamp * fps) - primingFrames : count;
          if (place < 0) continue;
          const frame = segment.first + place;
          await video.add(packet.clone({ timestamp: frame / fps, duration: 1 / fps }), { decoderConfig });
          count++;
          await copySound?.((segment.first + count) / fps);
        }
        if (count !== segment.frames)
          throw new Failure(
            `${shelf.pathOf(segment)} has ${count} frames, and not ${segment.frames}. Remove it, and run the command again.`,
          );
      };
      for await (const segment of segments) {
        await withVideo(shelf.pathOf(segment), (input) => copy(input, segment));
        await file.sync();
      }
      await copySound?.(Infinity);
      await output.finalize();
    });
  return sound ? withVideo(sound, join) : join();
}

export async function joinByFfmpeg(
  { clip, segments, shelf, sound, embedded, output, signal }: Joining,
  path: string,
): Promise<void> {
  const list = shelf.newPath();
  const tags = shelf.newPath();
  // Each end is rounded, and not each length, so that no error adds up.
  const microseconds = (frame: number): number => Math.round((1e6 * frame) / clip.fps);
  const entries: string[] = [];
  for await (const segment of segments) {
    const seconds = (microseconds(segment.first + segment.frames) - microseconds(segment.first)) / 1e6;
    entries.push(`file ${basename(shelf.pathOf(segment))}\nduration ${seconds.toFixed(6)}\n`);
  }
  await withFile("write", output, async () => {
    await writeFile(list, entries.join(""));
    await writeFile(tags, `;FFMETADATA1\n${embedded ? `comment=${embedded.replace(/[=;#\\]/g, "\\$&")}\n` : ""}`);
  });
  const audio = clip.format === "mov" ? ["-c:a", "pcm_s24le"] : ["-c:a", "aac", "-b:a", "256k"];
  // The list is named from its own folder: ffmpeg reads its path as a URL, which would end at a # or a ?.
  const inputs = ["-f", "concat", "-auto_convert", "0", "-i", basename(list), "-f", "ffmetadata", "-i", `file:${tags}`];
  const withSound = sound ? ["-f", "wav", "-i", `file:${sound}`, "-map", "0:v", "-map", "2:a", ...audio] : [];
  const copying = ["-map_metadata", "1", "-c:v", "copy", ...timescaleOf(clip), "-movflags", "+faststart+write_colr"];
  const ffmpeg = startFfmpeg([...inputs, ...withSound, ...copying, "-f", clip.format, `file:${path}`], dirname(list));
  signal.addEventListener("abort", ffmpeg.stop);
  await ffmpeg.finish().finally(() => signal.throwIfAborted());
}

import { writeFile } from "node:fs/promises";
import { basename, dirname } from "node:path";
import type { FfmpegVideo } from "../../../export/plan/formats.ts";
import { isPanorama } from "../../../export/spherical/panorama.ts";
import { PLACEHOLDER_NAME } from "../../../export/spherical/patch.ts";
import { withFile } from "../../file-errors.ts";
import { startFfmpeg, timescaleOptions } from "../ffmpeg.ts";
import type { JoinRequest } from "./request.ts";
import { markSpherical } from "./spherical.ts";

/** The input of ffmpeg's concat demuxer. It is ready only when the last segment is finished. */
async function concatList({ clip, segments, store }: JoinRequest): Promise<string> {
  // Each segment's end is rounded, and not its length, so that no error adds up.
  const microseconds = (frame: number): number => Math.round((1e6 * frame) / clip.fps);
  let list = "";
  for await (const segment of segments) {
    const seconds = (microseconds(segment.first + segment.frames) - microseconds(segment.first)) / 1e6;
    list += `file ${basename(store.pathOf(segment))}\nduration ${seconds.toFixed(6)}\n`;
  }
  return list;
}

const metadataFile = (comment: string | undefined): string =>
  `;FFMETADATA1\n${comment ? `comment=${comment.replace(/[=;#\\]/g, "\\$&")}\n` : ""}`;

/** Has ffmpeg copy the segments' packets into one file, and encode the sound. */
export async function joinFfmpegVideo(request: JoinRequest, { container }: FfmpegVideo, path: string): Promise<void> {
  const { clip, store, soundPath, embedded, output, signal } = request;
  const listPath = store.temporaryPath();
  const metadataPath = store.temporaryPath();
  const list = await concatList(request);
  await withFile("write", output, async () => {
    await writeFile(listPath, list);
    await writeFile(metadataPath, metadataFile(embedded));
  });
  // The list is named from its own folder, because ffmpeg reads its path as a URL, which would end at a # or a ?.
  const videoInput = ["-f", "concat", "-auto_convert", "0", "-i", basename(listPath)];
  const metadataInput = ["-f", "ffmetadata", "-i", `file:${metadataPath}`];
  const sound = soundPath
    ? ["-f", "wav", "-i", `file:${soundPath}`, "-map", "0:v", "-map", "2:a", ...container.soundOptions.split(" ")]
    : [];
  const copying = ["-map_metadata", "1", "-c:v", "copy", ...(container.hasTimescale ? timescaleOptions(clip) : [])];
  const isSpherical = isPanorama(clip);
  // Matroska's checksum of the tracks would no longer hold once they are marked. Other muxers ignore that option.
  const placeholder = isSpherical ? ["-metadata:s:v:0", `title=${PLACEHOLDER_NAME}`, "-write_crc32", "0"] : [];
  const muxing = [...placeholder, ...container.muxerOptions.split(" ")];
  const ffmpeg = startFfmpeg(
    [...videoInput, ...metadataInput, ...sound, ...copying, ...muxing, `file:${path}`],
    dirname(listPath),
  );
  signal.addEventListener("abort", ffmpeg.stop);
  try {
    await ffmpeg.finish();
  } finally {
    signal.removeEventListener("abort", ffmpeg.stop);
    signal.throwIfAborted();
  }
  if (isSpherical) await markSpherical(path, output);
}

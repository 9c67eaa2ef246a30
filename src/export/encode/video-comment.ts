import { CustomSource, Input, Logging, LogLevel, MATROSKA, MP4, QTFF, WEBM } from "mediabunny";
import type { Seekable } from "../../base/png-chunks.ts";

/** The comment tag of a video file, which is where a clip embeds its timeline. */
export async function commentOf(video: Seekable): Promise<string | undefined> {
  // Mediabunny would warn that it does not know HAP, though only the tags are read.
  Logging.level = LogLevel.Errors;
  const source = new CustomSource({ getSize: () => video.size, read: (start, end) => video.read(start, end) });
  const input = new Input({ source, formats: [MP4, QTFF, WEBM, MATROSKA] });
  return (await input.getMetadataTags().finally(() => input.dispose())).comment;
}

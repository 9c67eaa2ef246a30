import { encodingOf } from "../../../export/plan/formats.ts";
import { moveIntoPlace } from "../../output/held-files.ts";
import { destinationOf } from "../../output/staging.ts";
import { joinBrowserVideo } from "./browser-video.ts";
import { joinFfmpegVideo } from "./ffmpeg-video.ts";
import { joinGif } from "./gif.ts";
import { joinImageSequence } from "./image-sequence.ts";
import type { JoinRequest } from "./request.ts";
import { joinY4m } from "./y4m.ts";

async function replaceOutput({ store, output }: JoinRequest, write: (path: string) => Promise<void>): Promise<void> {
  const path = store.temporaryPath();
  await write(path);
  const destination = await destinationOf(output);
  await moveIntoPlace(path, destination, output);
}

/**
 * Joins a clip's segments into its output, without encoding any frame again. An existing output is replaced only at the
 * end.
 */
export async function joinSegments(request: JoinRequest): Promise<void> {
  const encoding = encodingOf(request.clip);
  switch (encoding.kind) {
    case "browser-video":
      return replaceOutput(request, (path) => joinBrowserVideo(request, encoding, path));
    case "ffmpeg-video":
      return replaceOutput(request, (path) => joinFfmpegVideo(request, encoding, path));
    case "gif":
      return replaceOutput(request, (path) => joinGif(request, path));
    case "y4m":
      return replaceOutput(request, (path) => joinY4m(request, path));
    default:
      return joinImageSequence(request, encoding);
  }
}

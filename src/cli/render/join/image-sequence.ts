import { existsSync } from "node:fs";
import type { ImageSequenceFormat } from "../../../export/plan/formats.ts";
import { panoramaXmp } from "../../../export/spherical/panorama.ts";
import { writeFileAt } from "../../output/file.ts";
import { moveFile } from "../../output/held-files.ts";
import { COPY_IMAGE } from "../../output/image-formats.ts";
import { sequencePaths } from "../../output/sequence.ts";
import { destinationOf } from "../../output/staging.ts";
import { warn } from "../../report.ts";
import { withSeekable } from "../../seekable.ts";
import type { JoinRequest } from "./request.ts";

/** A timeline of this many characters or more is embedded only in a sequence's first frame. */
const LONG_TIMELINE = 2 ** 16;

/**
 * Each segment holds its images end to end. They are split into numbered files, of which none appears until all are
 * ready.
 */
export async function joinImageSequence(
  { clip, segments, store, embedded, output, signal }: JoinRequest,
  { mediaType }: ImageSequenceFormat,
): Promise<void> {
  const copy = COPY_IMAGE[mediaType];
  const pathOf = sequencePaths(output);
  const embeddedInLaterFrames = embedded && embedded.length < LONG_TIMELINE ? embedded : undefined;
  const xmp = panoramaXmp(clip);
  const moves: (readonly [from: string, to: string])[] = [];
  for await (const segment of segments)
    await withSeekable(store.pathOf(segment), async (images) => {
      let offset = 0;
      for (let frame = segment.first; frame < segment.first + segment.frames; frame++) {
        signal.throwIfAborted();
        const path = store.temporaryPath();
        await writeFileAt(path, pathOf(frame), async (file) => {
          offset = await copy(images, offset, file, frame === 0 ? embedded : embeddedInLaterFrames, xmp);
        });
        moves.push([path, await destinationOf(pathOf(frame))]);
      }
    });
  for (const [from, to] of moves) await moveFile(from, to, to);
  if (existsSync(pathOf(clip.frames)))
    warn(`${pathOf(clip.frames)} and any frames after it are left over from an earlier, longer clip.`);
}

import { createReadStream, existsSync } from "node:fs";
import { readFile, rename } from "node:fs/promises";
import { withFile } from "../file-errors.ts";
import { type OpenFile, writeFileAt } from "../output/file.ts";
import { copyPng } from "../output/png.ts";
import { sequencePaths } from "../output/sequence.ts";
import { destinationOf } from "../output/staging.ts";
import { y4mHeader } from "../output/y4m.ts";
import { warn } from "../report.ts";
import { withSeekable } from "../seekable.ts";
import { usesFfmpeg } from "./ffmpeg.ts";
import { type Joining, joinByFfmpeg, joinPackets } from "./join-video.ts";

/** A longer timeline goes only into the first of a sequence's frames. */
const LONGEST_IN_EVERY_FRAME = 2 ** 16;

/** None of the frames appears until all are ready. */
async function joinSequence({ clip, segments, shelf, embedded, output, signal }: Joining): Promise<void> {
  const pathOf = sequencePaths(output);
  const moves: (readonly [string, string])[] = [];
  for await (const segment of segments)
    await withSeekable(shelf.pathOf(segment), async (images) => {
      for (let frame = segment.first, at = 0; frame < segment.first + segment.frames; frame++) {
        signal.throwIfAborted();
        const path = shelf.newPath();
        const own = frame === 0 || (embedded?.length ?? 0) < LONGEST_IN_EVERY_FRAME ? embedded : undefined;
        await writeFileAt(path, pathOf(frame), async (file) => {
          at = await copyPng(images, at, file, own);
        });
        moves.push([path, await destinationOf(pathOf(frame))]);
      }
    });
  for (const [from, to] of moves) await withFile("write", to, () => rename(from, to));
  if (existsSync(pathOf(clip.frames)))
    warn(`${pathOf(clip.frames)} and any frames after it are left over from an earlier, longer clip.`);
}

/** A GIF's frames alone. The first had the file's palette, and gets that as its own. */
function gifFrames(gif: Buffer): Buffer {
  const bits = (gif[10] ?? 0) & 7;
  const palette = gif.subarray(13, 13 + 3 * 2 ** (bits + 1));
  const control = gif.indexOf(Buffer.from([0x21, 0xf9, 4]), 13 + palette.length);
  const pixels = control + 18;
  return Buffer.concat([
    gif.subarray(control, pixels - 1),
    Buffer.from([0x80 | bits]),
    palette,
    gif.subarray(pixels, -1),
  ]);
}

async function joinBytes({ clip, segments, shelf, signal }: Joining, { append }: OpenFile): Promise<void> {
  if (clip.format === "y4m") await append(y4mHeader(clip.size, clip.fps));
  for await (const segment of segments) {
    signal.throwIfAborted();
    if (clip.format === "y4m") for await (const bytes of createReadStream(shelf.pathOf(segment))) await append(bytes);
    else {
      const gif = await readFile(shelf.pathOf(segment));
      await append(segment.first === 0 ? gif.subarray(0, -1) : gifFrames(gif));
    }
  }
  if (clip.format === "gif") await append(Buffer.from(";"));
}

/** Makes the output from all of its segments. What was there is replaced only when that is whole. */
export async function join(joining: Joining): Promise<void> {
  const { clip, shelf, output } = joining;
  if (clip.format === "png") return joinSequence(joining);
  const path = shelf.newPath();
  if (usesFfmpeg(clip)) await joinByFfmpeg(joining, path);
  else if (clip.format === "mp4" || clip.format === "webm") await joinPackets(joining, path);
  else await writeFileAt(path, output, (file) => joinBytes(joining, file));
  const destination = await destinationOf(output);
  await withFile("write", output, () => rename(path, destination));
}

import { open } from "node:fs/promises";
import type { Seekable } from "../../../base/png-chunks.ts";
import { sphericalMatroskaPatch } from "../../../export/spherical/matroska.ts";
import { boxesIn, sphericalMp4Patch } from "../../../export/spherical/mp4.ts";
import { nodeWithId, type Patch } from "../../../export/spherical/patch.ts";
import { withFile } from "../../file-errors.ts";
import { withSeekable } from "../../seekable.ts";

/** These hold Matroska's tracks, or the start of an MP4's `moov`, which ffmpeg has moved to the front. */
const HEAD_BYTES = 2 ** 16;

async function patchFor(file: Seekable): Promise<Patch> {
  const head = await file.read(0, Math.min(HEAD_BYTES, file.size));
  const boxes = boxesIn(head, 0, head.length);
  if (boxes[0]?.id !== "ftyp") return sphericalMatroskaPatch(head);
  return sphericalMp4Patch(await file.read(0, nodeWithId(boxes, "moov").end));
}

/** Marks a video that ffmpeg has written as spherical. Errors name `shownPath`. See src/export/spherical/patch.ts. */
export async function markSpherical(path: string, shownPath: string): Promise<void> {
  const { bytes, position } = await withSeekable(path, patchFor);
  await withFile("write", shownPath, async () => {
    const file = await open(path, "r+");
    await file.write(bytes, 0, bytes.length, position).finally(() => file.close());
  });
}

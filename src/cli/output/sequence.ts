import { existsSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { Failure } from "../../base/failure.ts";
import { withFile } from "../file-errors.ts";
import { warn } from "../report.ts";
import { destinationOf, withStaging } from "./staging.ts";

export type WriteFrame = (frame: number, image: Uint8Array) => Promise<void>;

const FRAME_NUMBER = /%(?:0?(\d{1,2}))?d/;

/** Writes numbered files, from 0. None of them appears until `produce` has made them all. */
export async function writeSequence(
  pattern: string,
  frames: number,
  produce: (writeFrame: WriteFrame) => Promise<unknown>,
): Promise<void> {
  if (!FRAME_NUMBER.test(basename(pattern))) {
    throw new Failure(
      `${pattern} has no place for the frame's number. Use a name such as frames/%05d.png, or "still" for one picture.`,
    );
  }
  const pathOf = (frame: number): string =>
    join(
      dirname(pattern),
      basename(pattern).replace(FRAME_NUMBER, (_, width?: string) => String(frame).padStart(Number(width ?? 0), "0")),
    );

  await withStaging(pattern, resolve(pathOf(0)), async (staging) => {
    await produce((frame, image) =>
      withFile("write", pathOf(frame), () => writeFile(join(staging, String(frame)), image)),
    );
    const destinations: string[] = [];
    for (let frame = 0; frame < frames; frame++) destinations.push(await destinationOf(pathOf(frame)));
    for (const [frame, destination] of destinations.entries()) {
      await withFile("write", pathOf(frame), () => rename(join(staging, String(frame)), destination));
    }
  });
  if (existsSync(pathOf(frames)))
    warn(`${pathOf(frames)} and any frames after it are left over from an earlier, longer clip.`);
}

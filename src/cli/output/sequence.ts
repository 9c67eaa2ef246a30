import { basename, dirname, join } from "node:path";
import { Failure } from "../../base/failure.ts";

const FRAME_NUMBER = /%(?:0?(\d{1,2}))?d/;

/** Returns the function that gives each frame's path, for a pattern such as `frames/%05d.png`. */
export function sequencePaths(pattern: string): (frame: number) => string {
  if (!FRAME_NUMBER.test(basename(pattern))) {
    throw new Failure(
      `${pattern} has no place for the frame's number. Use a name such as frames/%05d.png, or "still" for one picture.`,
    );
  }
  return (frame) =>
    join(
      dirname(pattern),
      basename(pattern).replace(FRAME_NUMBER, (_, width?: string) => String(frame).padStart(Number(width ?? 0), "0")),
    );
}

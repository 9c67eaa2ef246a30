import type { Seekable } from "../../base/png-chunks.ts";
import type { OpenFile } from "./file.ts";

const BYTES_PER_COPY = 2 ** 22;

/** Appends a range of one file's bytes to another file, a few megabytes at a time. */
export async function copyRange(from: Seekable, start: number, end: number, to: OpenFile): Promise<void> {
  for (let at = start; at < end; at += BYTES_PER_COPY)
    await to.append(await from.read(at, Math.min(at + BYTES_PER_COPY, end)));
}

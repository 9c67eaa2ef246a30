import { open } from "node:fs/promises";
import type { Seekable } from "../base/png-chunks.ts";

/** Opens a file for reads at any offset, and closes it after `use`. */
export async function withSeekable<T>(path: string, use: (file: Seekable) => Promise<T>): Promise<T> {
  const file = await open(path);
  try {
    const read = async (start: number, end: number): Promise<Uint8Array<ArrayBuffer>> => {
      const { buffer, bytesRead } = await file.read(new Uint8Array(end - start), 0, end - start, start);
      return buffer.subarray(0, bytesRead);
    };
    return await use({ size: (await file.stat()).size, read });
  } finally {
    await file.close();
  }
}

import { open, rename } from "node:fs/promises";
import { join } from "node:path";
import { withFile } from "../file-errors.ts";
import { destinationOf, withStaging } from "./staging.ts";

export type Write = (bytes: Uint8Array, position: number) => Promise<void>;

/** Writes one file. It replaces what is at `path` only once `produce` has finished and the bytes are on the disk. */
export async function writeWhole(path: string, produce: (write: Write) => Promise<unknown>): Promise<void> {
  const destination = await destinationOf(path);
  const guarded = <T>(action: () => Promise<T>): Promise<T> => withFile("write", path, action);
  await withStaging(path, destination, async (staging) => {
    const partial = join(staging, "partial");
    const file = await guarded(() => open(partial, "w"));
    try {
      await produce(async (bytes, position) => {
        // A disk that fills up takes part of a write without an error, and refuses only the next.
        for (let done = 0; done < bytes.length; ) {
          done += (await guarded(() => file.write(bytes, done, bytes.length - done, position + done))).bytesWritten;
        }
      });
      await guarded(() => file.datasync());
    } finally {
      await guarded(() => file.close());
    }
    await guarded(() => rename(partial, destination));
  });
}

import { open, rename } from "node:fs/promises";
import { join } from "node:path";
import { withFile } from "../file-errors.ts";
import { destinationOf, withStaging } from "./staging.ts";

export type Write = (bytes: Uint8Array, position: number) => Promise<void>;

/** A file that is being written. Its errors name `shownPath`. */
export interface OpenFile {
  readonly write: Write;
  /** Writes after the furthest byte so far. */
  append(bytes: Uint8Array): Promise<void>;
  /** Returns once the bytes so far are on the disk. */
  sync(): Promise<void>;
  /** Syncs first. */
  close(): Promise<void>;
}

export async function createFile(path: string, shownPath: string): Promise<OpenFile> {
  const guarded = <T>(action: () => Promise<T>): Promise<T> => withFile("write", shownPath, action);
  const file = await guarded(() => open(path, "w"));
  let length = 0;
  let closing: Promise<void> | undefined;
  const write: Write = async (bytes, position) => {
    length = Math.max(length, position + bytes.length);
    // A disk that fills up takes part of a write without an error, and refuses only the next.
    for (let done = 0; done < bytes.length; )
      done += (await guarded(() => file.write(bytes, done, bytes.length - done, position + done))).bytesWritten;
  };
  return {
    write,
    append: (bytes) => write(bytes, length),
    sync: () => guarded(() => file.datasync()),
    close: () => (closing ??= guarded(() => file.datasync().finally(() => file.close()))),
  };
}

export async function writeFileAt(
  path: string,
  shownPath: string,
  produce: (file: OpenFile) => Promise<unknown>,
): Promise<void> {
  const file = await createFile(path, shownPath);
  await produce(file).finally(() => file.close());
}

/** `produce` makes a file at the path that it is given, which then replaces what is at `path`. */
export async function replaceWhole(path: string, produce: (partial: string) => Promise<unknown>): Promise<void> {
  const destination = await destinationOf(path);
  await withStaging(path, destination, async (staging) => {
    await produce(join(staging, "partial"));
    await withFile("write", path, () => rename(join(staging, "partial"), destination));
  });
}

/** Writes one file. It replaces what is at `path` only once `produce` has finished and the bytes are on the disk. */
export function writeWhole(path: string, produce: (write: Write) => Promise<unknown>): Promise<void> {
  return replaceWhole(path, (partial) => writeFileAt(partial, path, ({ write }) => produce(write)));
}

import { once } from "node:events";
import { open } from "node:fs/promises";
import { systemErrorCode, withFile } from "../file-errors.ts";
import { replaceAtomically } from "./staging.ts";

export type Write = (bytes: Uint8Array, position: number) => Promise<void>;
export type Append = (bytes: Uint8Array) => Promise<void>;

/** The errors of a disk that takes writes and has no way to sync them, as some shared and virtual folders do. */
const CANNOT_SYNC = ["EINVAL", "ENOSYS", "ENOTSUP"];

/** A file that is being written. */
export interface OpenFile {
  readonly write: Write;
  /** Writes after the furthest byte so far. */
  readonly append: Append;
  /** Returns once the bytes so far are on the disk. */
  sync(): Promise<void>;
  /** Syncs, and then closes the file. It is safe to call this twice. */
  close(): Promise<void>;
}

/** Errors name `shownPath`, since `path` is often a temporary name that means nothing to the user. */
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
  const sync = (): Promise<void> =>
    file.datasync().catch((error: unknown) => {
      if (!CANNOT_SYNC.includes(systemErrorCode(error))) throw error;
    });
  return {
    write,
    append: (bytes) => write(bytes, length),
    sync: () => guarded(sync),
    close: () => (closing ??= guarded(() => sync().finally(() => file.close()))),
  };
}

/** Creates a file, has `produce` fill it, and closes it. Errors name `shownPath`. */
export async function writeFileAt(
  path: string,
  shownPath: string,
  produce: (file: OpenFile) => Promise<unknown>,
): Promise<void> {
  const file = await createFile(path, shownPath);
  await produce(file).finally(() => file.close());
}

/** Writes a file that replaces what is at `path` only once all its bytes are on the disk. */
export function writeAtomically(path: string, produce: (write: Write) => Promise<unknown>): Promise<void> {
  return replaceAtomically(path, (partial) => writeFileAt(partial, path, ({ write }) => produce(write)));
}

/** Returns when the pipe has room for more. */
export async function writeToStandardOutput(bytes: Uint8Array): Promise<void> {
  if (!process.stdout.write(bytes)) await once(process.stdout, "drain");
}

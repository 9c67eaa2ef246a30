import { Failure } from "../base/failure.ts";

/** A file that a recording streams into, and from which it is then downloaded. */
export interface ScratchFile {
  write(bytes: Uint8Array<ArrayBuffer>, position: number): Promise<void>;
  finish(): Promise<Blob>;
}

const FOLDER = "recordings";
/** A page cannot tell when a download has finished reading its file, so a file is removed only at this age. */
const KEEP_MILLISECONDS = 60 * 60 * 1000;

async function folder(): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
}

/** Removes the named file and all old files. A file that is still being written is locked, and stays. */
export async function clearScratchFiles(name?: string): Promise<void> {
  const files = await folder().catch(() => undefined);
  for await (const [each, handle] of files?.entries() ?? []) {
    const { lastModified } = await (handle as FileSystemFileHandle).getFile().catch(() => ({ lastModified: Infinity }));
    if (each === name || Date.now() - lastModified > KEEP_MILLISECONDS)
      await files?.removeEntry(each).catch(() => undefined);
  }
}

/** Creates a file in the browser's private file system, which is on disk and needs no dialog. */
export async function createScratchFile(name: string): Promise<ScratchFile & { abort(): Promise<void> }> {
  const handle = await folder().then(
    (files) => files.getFileHandle(name, { create: true }),
    () => {
      throw new Failure(
        'This window may not store files, as in some private modes. Record in an ordinary window, or with "escapement render".',
      );
    },
  );
  const stream = await handle.createWritable();
  return {
    write: (data, position) =>
      stream.write({ type: "write", data, position }).catch((error: unknown) => {
        if (!(error instanceof DOMException && error.name === "QuotaExceededError")) throw error;
        throw new Failure(
          'The disk, or the share of it that the browser allows, is full. Free some space, or record with "escapement render".',
        );
      }),
    async finish() {
      await stream.close();
      return handle.getFile();
    },
    abort: () => stream.abort().catch(() => undefined),
  };
}

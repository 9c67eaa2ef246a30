import { Failure } from "../base/failure.ts";
import { diskWriter, type FileWriter, memoryWriter } from "./file-writers.ts";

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

function explainFullDisk(error: unknown): never {
  if (!(error instanceof DOMException && error.name === "QuotaExceededError")) throw error;
  throw new Failure(
    'The disk, or the share of it that the browser allows, is full. Free some space, or record with "escapement render".',
  );
}

/**
 * Creates the file that a recording streams into, and from which it is then downloaded. It is in the browser's private
 * file system, which is on disk and needs no dialog. A private window may have none, and the file is then in memory.
 */
export async function createScratchFile(name: string, warn: (message: string) => void): Promise<FileWriter> {
  try {
    const file = await diskWriter(await (await folder()).getFileHandle(name, { create: true }));
    return { ...file, write: (bytes, position) => file.write(bytes, position).catch(explainFullDisk) };
  } catch {
    warn('This window may not store files, so the clip is held in memory. For a long clip, use "escapement render".');
    return memoryWriter();
  }
}

import { mkdir, mkdtemp, realpath, rm, rmdir, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { Failure } from "../../base/failure.ts";
import { withFile } from "../file-errors.ts";

/** The absolute path to which a finished file is renamed. It follows links, and a folder or a device is refused. */
export async function destinationOf(path: string): Promise<string> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing) return resolve(path);
  if (!existing.isFile())
    throw new Failure(
      `Cannot write ${path}: it is ${existing.isDirectory() ? "a folder" : "a device or a pipe"}. Name a file.`,
    );
  return realpath(path);
}

async function removeEmptyFolders(innermost: string, outermost: string): Promise<void> {
  for (let folder = innermost; folder.length >= outermost.length; folder = dirname(folder)) await rmdir(folder);
}

/**
 * Gives `work` a hidden folder beside the destination, on the same disk, from which `work` renames finished files into
 * place. Whatever happens, nothing else is left behind.
 */
export async function withStaging(
  shownPath: string,
  destination: string,
  work: (staging: string) => Promise<void>,
): Promise<void> {
  const folder = dirname(destination);
  const created = await withFile("write", shownPath, () => mkdir(folder, { recursive: true }));
  try {
    const staging = await withFile("write", shownPath, () => mkdtemp(join(folder, ".escapement-")));
    await work(staging).finally(() => rm(staging, { recursive: true, force: true, maxRetries: 3 }));
  } catch (error) {
    if (created) await removeEmptyFolders(folder, created).catch(() => undefined);
    throw error;
  }
}

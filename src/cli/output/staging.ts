import { mkdtemp, realpath, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { Failure } from "../../base/failure.ts";
import { withFile } from "../file-errors.ts";
import { createFolders, removeEmptyFolders } from "./folders.ts";
import { discard, HeldFile, moveIntoPlace } from "./held-files.ts";
import { problemOnWindows } from "./windows-names.ts";

/** The absolute path to which a finished file is renamed. It follows links, and a folder or a device is refused. */
export async function destinationOf(path: string): Promise<string> {
  const problem = process.platform === "win32" && problemOnWindows(path);
  if (problem) throw new Failure(`Cannot write ${path}: ${problem}. Choose another name.`);
  const existing = await stat(path).catch(() => undefined);
  if (!existing) return resolve(path);
  if (!existing.isFile())
    throw new Failure(
      `Cannot write ${path}: it is ${existing.isDirectory() ? "a folder" : "a device or a pipe"}. Name a file.`,
    );
  // Some of Windows' RAM disks and virtual drives cannot tell a file's real path.
  return realpath(path).catch(() => resolve(path));
}

/**
 * Has `produce` make a file in a hidden folder beside `path`, on the same disk, and then renames that file to `path`.
 * Nothing is left behind but a finished file.
 */
export async function replaceAtomically(path: string, produce: (partial: string) => Promise<unknown>): Promise<void> {
  const destination = await destinationOf(path);
  const folder = dirname(destination);
  const created = await withFile("write", path, () => createFolders(folder));
  let staging: string | undefined;
  try {
    staging = await withFile("write", path, () => mkdtemp(join(folder, ".escapement-")));
    await produce(join(staging, "partial"));
    await moveIntoPlace(join(staging, "partial"), destination, path);
  } catch (error) {
    if (staging && error instanceof HeldFile)
      throw new Failure(`${error.reason} The finished file is kept as ${join(staging, "partial")}.`);
    if (staging) await discard(staging);
    await removeEmptyFolders(created);
    throw error;
  }
  await discard(staging);
}

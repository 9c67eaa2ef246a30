import { existsSync } from "node:fs";
import { mkdir, rmdir } from "node:fs/promises";
import { dirname } from "node:path";

/**
 * Makes sure that a folder exists, and returns the folders that had to be created, innermost first. Node's `mkdir` alone
 * will not do on Windows, where it fails on a drive's root and returns its path with a `\\?\` prefix.
 */
export async function createFolders(absolutePath: string): Promise<string[]> {
  const missing: string[] = [];
  for (let folder = absolutePath; !existsSync(folder) && !missing.includes(folder); folder = dirname(folder))
    missing.push(folder);
  if (missing.length > 0) await mkdir(absolutePath, { recursive: true });
  return missing;
}

/** Removes each of the folders in turn, unless it has something in it. */
export async function removeEmptyFolders(folders: readonly string[]): Promise<void> {
  for (const folder of folders) await rmdir(folder).catch(() => undefined);
}

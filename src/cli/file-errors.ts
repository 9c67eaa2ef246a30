import { Failure, messageOf } from "../base/failure.ts";

const NO_PERMISSION = "permission is denied. Check who owns it, or choose another place";

/** The reason and the remedy for each of the system's error codes. */
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EBUSY: "another program has it open. Close that program, and try again",
  ENAMETOOLONG: "its name or its path is too long. Choose a shorter one",
  EISDIR: "it is a folder. Name a file",
  ENOTDIR: "part of the path is a file, not a folder. Check the path",
  EEXIST: "part of the path is a file, not a folder. Check the path",
  ENOSPC: "the disk is full. Free some space, or write to another disk",
  EDQUOT: "your share of the disk is full. Free some space, or write to another disk",
  EFBIG: "the file is too large for this disk or for your limits. Write to another disk, or lower the quality",
  EROFS: "the disk is read-only. Write to another disk",
};

/** The code of an error from Node, such as "ENOENT", or "" if there is none. */
export function systemErrorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code ?? "") : "";
}

/** Runs an action on a file, and turns a system error into a `Failure` that names the path. */
export async function withFile<T>(verb: "read" | "write", path: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(`Cannot ${verb} ${path}: ${CAUSES[systemErrorCode(error)] ?? messageOf(error)}.`);
  }
}

// On Windows, and on its shares and disks under other systems, a file cannot be renamed, replaced or removed while
// another program has it open. A virus scanner holds each new file for a moment, and a player for as long as it plays.
import { constants, existsSync } from "node:fs";
import { copyFile, rename, rm } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../../base/failure.ts";
import { systemErrorCode, withFile } from "../file-errors.ts";
import { warn } from "../report.ts";

const MOVE_MILLISECONDS = 15_000;
const SHORT_WAIT_MILLISECONDS = 2000;
/** The user is told of a wait that reaches this length, and can then close the program that has the file. */
const QUIET_MILLISECONDS = 1000;
const FIRST_PAUSE_MILLISECONDS = 10;
const MAX_PAUSE_MILLISECONDS = 500;

/** A finished file could not be moved, and is still at its temporary path. */
export class HeldFile extends Failure {}

/** A folder is "not empty" while a removed file in it is still open. */
const isHeld = (error: unknown): boolean => ["EBUSY", "EPERM", "EACCES", "ENOTEMPTY"].includes(systemErrorCode(error));

/** Repeats an action while it fails as it would on a held file, and then throws its last error. */
async function retryWhileHeld(
  action: () => Promise<void>,
  milliseconds: number,
  onLongWait?: () => void,
): Promise<void> {
  let waited = 0;
  for (let pause = FIRST_PAUSE_MILLISECONDS; ; pause = Math.min(2 * pause, MAX_PAUSE_MILLISECONDS)) {
    try {
      return await action();
    } catch (error) {
      if (!isHeld(error) || waited >= milliseconds) throw error;
    }
    if (waited < QUIET_MILLISECONDS && waited + pause >= QUIET_MILLISECONDS) onLongWait?.();
    await sleep(pause);
    waited += pause;
  }
}

/** Renames a file over any other, and waits while either is held. Throws `HeldFile` if that lasts too long. */
export function moveFile(from: string, to: string, shownPath: string): Promise<void> {
  const warnOfWait = (): void => warn(`Another program seems to have ${shownPath} open. Waiting for it to be closed…`);
  return withFile("write", shownPath, async () => {
    try {
      await retryWhileHeld(() => rename(from, to), MOVE_MILLISECONDS, warnOfWait);
    } catch (error) {
      if (!isHeld(error)) throw error;
      throw new HeldFile(
        `Cannot write ${shownPath}: another program has it open, or it is protected (${systemErrorCode(error)}).`,
        { remedy: "Close that program, or choose another name." },
      );
    }
  });
}

/** A free name beside a file, such as `clip.new.mp4`. */
function spareNameFor(path: string): string {
  for (let copy = 1; ; copy++) {
    const name = path.replace(/(\.\w+)?$/, `.new${copy > 1 ? copy : ""}$1`);
    if (!existsSync(name)) return name;
  }
}

/**
 * Moves a finished output to its destination. If that stays held, the output is put beside it, and the `Failure` says
 * where. Throws `HeldFile` only if that fails too.
 */
export async function moveIntoPlace(from: string, destination: string, shownPath: string): Promise<void> {
  try {
    await moveFile(from, destination, shownPath);
  } catch (error) {
    if (!(error instanceof HeldFile)) throw error;
    const spare = spareNameFor(destination);
    // A scanner that keeps a file from being renamed still lets it be read.
    await rename(from, spare)
      .catch(() => copyFile(from, spare, constants.COPYFILE_EXCL))
      .catch(() => Promise.reject(error));
    throw new Failure(`${error.reason} The finished file is kept as ${spare}.`);
  }
}

/** Repeats an action for a little while, if it fails as it would on a held file. */
export function whenFree(action: () => Promise<void>): Promise<void> {
  return retryWhileHeld(action, SHORT_WAIT_MILLISECONDS);
}

/** Removes a file or a folder, and waits a little while it is held. */
export function removeWhenFree(path: string): Promise<void> {
  return whenFree(() => rm(path, { recursive: true, force: true }));
}

/** Removes a temporary file or folder. One that stays held is only worth a warning, since the work itself is sound. */
export function discard(path: string): Promise<void> {
  return removeWhenFree(path).catch((error: unknown) =>
    warn(`${path} could not be removed (${systemErrorCode(error)}). It is not needed, and you may delete it.`),
  );
}

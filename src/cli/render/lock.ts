// A lock file that keeps two renders from writing one output. It holds "PID on HOST".
import { readFile, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../../base/failure.ts";
import { systemErrorCode } from "../file-errors.ts";
import { discard, removeWhenFree, whenFree } from "../output/held-files.ts";

const TOUCH_MILLISECONDS = 2000;
/**
 * After a power cut another process may have the owner's id, so a lock also lapses if it is not touched for this long.
 */
const STALE_MILLISECONDS = 20_000;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return systemErrorCode(error) === "EPERM";
  }
}

/**
 * A process that is dying, or that its parent has not waited for, still has its id. Only Linux tells of such a process.
 */
async function isZombie(pid: number): Promise<boolean> {
  return /\) [ZX] /.test(await readFile(`/proc/${pid}/stat`, "utf8").catch(() => ""));
}

/** A lock with this process's own id was left by an earlier process. */
async function hasExited(pid: number): Promise<boolean> {
  return pid === process.pid || !isRunning(pid) || (await isZombie(pid));
}

/** Describes the process that holds a lock. Returns undefined if the lock is missing or stale. */
async function holderOf(path: string): Promise<string | undefined> {
  const [text, stats] = await Promise.all([readFile(path, "utf8"), stat(path)]).catch(() => []);
  if (!stats || Date.now() - stats.mtimeMs > STALE_MILLISECONDS) return undefined;
  const [, pid, host] = /^(\d+) on (.*)$/.exec(text ?? "") ?? [];
  const isGone = host === hostname() && (await hasExited(Number(pid)));
  return isGone ? undefined : `process ${text}`;
}

/**
 * Returns the function that releases the lock. Throws a `Failure`, which names `output`, if another render holds the
 * lock.
 */
export async function takeLock(path: string, output: string): Promise<() => Promise<void>> {
  const own = `${process.pid} on ${hostname()}`;
  const create = (): Promise<void> => writeFile(path, own, { flag: "wx" });
  for (let removedStaleLock = false; ; removedStaleLock = true) {
    // On Windows a removed file keeps its name, and cannot be made again, until a scanner has closed it.
    const wasCreated = await (removedStaleLock ? whenFree(create) : create()).then(
      () => true,
      (error: unknown) => (systemErrorCode(error) === "EEXIST" ? false : Promise.reject(error)),
    );
    // Another command may have found the same stale lock, and be about to remove this new lock by mistake.
    if (wasCreated && removedStaleLock) await sleep(100);
    if (wasCreated && (await readFile(path, "utf8").catch(() => "")) === own) break;
    const holder = await holderOf(path);
    if (holder)
      throw new Failure(`Another render is writing ${output} (${holder}). Wait for it, or choose another output.`);
    await removeWhenFree(path);
  }
  const timer = setInterval(
    () => utimes(path, new Date(), new Date()).catch(() => undefined),
    TOUCH_MILLISECONDS,
  ).unref();
  return () => {
    clearInterval(timer);
    return discard(path);
  };
}

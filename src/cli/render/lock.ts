import { readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../../base/failure.ts";
import { errorCode } from "../file-errors.ts";

const TOUCH_MILLISECONDS = 2000;
/** After a power cut another process may have the owner's number, so a lock must also be kept fresh. */
const STALE_MILLISECONDS = 20_000;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** One that is dying, or that nobody has waited for, still has its number. */
async function isZombie(pid: number): Promise<boolean> {
  return /\) [ZX] /.test(await readFile(`/proc/${pid}/stat`, "utf8").catch(() => ""));
}

async function holderOf(path: string): Promise<string | undefined> {
  const [text, facts] = await Promise.all([readFile(path, "utf8"), stat(path)]).catch(() => []);
  if (!facts || Date.now() - facts.mtimeMs > STALE_MILLISECONDS) return undefined;
  const [, pid, host] = /^(\d+) on (.*)$/.exec(text ?? "") ?? [];
  const isGone =
    host === hostname() && (Number(pid) === process.pid || !isRunning(Number(pid)) || (await isZombie(Number(pid))));
  return isGone ? undefined : `process ${text}`;
}

/** Gives the function that lets it go. */
export async function takeLock(path: string, output: string): Promise<() => Promise<void>> {
  const own = `${process.pid} on ${hostname()}`;
  for (let hasCleared = false; ; hasCleared = true) {
    const isMade = await writeFile(path, own, { flag: "wx" }).then(
      () => true,
      (error: unknown) => (errorCode(error) === "EEXIST" ? false : Promise.reject(error)),
    );
    // Another command may have found the same stale lock, and be about to remove this one in its place.
    if (isMade && hasCleared) await sleep(100);
    if (isMade && (await readFile(path, "utf8").catch(() => "")) === own) break;
    const holder = await holderOf(path);
    if (holder)
      throw new Failure(`Another render is writing ${output} (${holder}). Wait for it, or choose another output.`);
    await rm(path, { force: true });
  }
  const timer = setInterval(
    () => utimes(path, new Date(), new Date()).catch(() => undefined),
    TOUCH_MILLISECONDS,
  ).unref();
  return () => {
    clearInterval(timer);
    return rm(path, { force: true });
  };
}

import { type ChildProcess, execFile, spawn } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, win32 } from "node:path";
import { messageOf } from "../../base/failure.ts";
import { HEADLESS_FLAGS, quietFlags } from "./flags.ts";

/** A Chromium-based browser on this machine. */
export interface Browser {
  readonly path: string;
  /** Variables to add to the browser's environment. */
  readonly env?: Readonly<Record<string, string>>;
  /** Whether Escapement unpacked or downloaded the browser. Otherwise the user installed it. */
  readonly isProvided?: boolean;
}

export interface RunningBrowser {
  /** Resolves when the browser has exited, with its exit code or signal and any fatal error that it logged. */
  readonly exited: Promise<string>;
  /** Kills the browser, and removes its profile. */
  stop(): Promise<void>;
}

const MAX_LOG_LENGTH = 4000;

/** Chromium tells why it stopped only in the text of its log. This is the one place that reads that text. */
function fatalErrorIn(log: string): string | undefined {
  const line = log.split("\n").findLast((each) => /FATAL|error while loading|sandbox/.test(each));
  return line?.replace(/^\[.*?\]\s*/, "").trim();
}

/**
 * Chromium makes a socket two levels inside this folder, and stops if the socket's path is longer than about 100 bytes.
 */
function temporaryFolder(): string {
  return process.platform === "linux" && Buffer.byteLength(tmpdir()) > 35 ? "/tmp" : tmpdir();
}

/** Kills a browser with all its processes, which would otherwise keep files open in its profile. */
function killBrowser(child: ChildProcess): void {
  if (!child.pid) return;
  if (process.platform === "win32") {
    // Windows soon gives the id of a process that has exited to another process.
    if (child.exitCode !== null || child.signalCode !== null) return;
    // Windows has no process groups. The full path keeps a program in the current folder from being run instead.
    const taskkill = win32.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
    execFile(taskkill, ["/pid", String(child.pid), "/t", "/f"], { windowsHide: true }, () => child.kill("SIGKILL"));
    return;
  }
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // The browser has exited already.
  }
}

function spawnBrowser(browser: Browser, backEnd: readonly string[], url: string, profile: string): ChildProcess {
  const isWindows = process.platform === "win32";
  // Edge on Windows may otherwise start a second copy of itself and exit, which would look like a crash.
  const ownProcess = isWindows ? ["--edge-skip-compat-layer-relaunch"] : [];
  return spawn(
    browser.path,
    [...quietFlags(), ...HEADLESS_FLAGS, ...ownProcess, ...backEnd, `--user-data-dir=${profile}`, url],
    {
      // The browser's temporary files go into its profile, so that they are removed with it.
      env: { ...process.env, ...browser.env, TMPDIR: profile, TMP: profile, TEMP: profile },
      stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
      // In a process group of its own, the browser does not get Ctrl-C, and one signal ends all its processes.
      detached: !isWindows,
      // On Windows a hidden console of its own keeps Ctrl-C from it.
      windowsHide: true,
    },
  );
}

/**
 * Opens a URL in a headless browser. The process is spawned directly, because loading and attaching Puppeteer slows the
 * start.
 */
export function launchBrowser(browser: Browser, backEnd: readonly string[], url: string): RunningBrowser {
  const profile = mkdtempSync(join(temporaryFolder(), "escapement-"));
  const removeProfile = (): Promise<void> =>
    rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  let child: ChildProcess;
  try {
    child = spawnBrowser(browser, backEnd, url, profile);
  } catch (error) {
    // Node throws, and emits no error, for a program that Windows' policy blocks or that is for another processor.
    return { exited: Promise.resolve(messageOf(error)), stop: removeProfile };
  }

  let log = "";
  child.stderr?.on("data", (text: Buffer) => {
    log = (log + text).slice(-MAX_LOG_LENGTH);
  });
  const exited = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("exit", (code, signal) => {
      const fatalError = fatalErrorIn(log);
      resolve(`${signal ?? `exit code ${code}`}${fatalError ? `: ${fatalError}` : ""}`);
    });
  });

  const stop = async (): Promise<void> => {
    killBrowser(child);
    await exited;
    for (const stream of child.stdio) stream?.destroy();
    await removeProfile();
  };
  return { exited, stop };
}

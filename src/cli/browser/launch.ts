import { spawn } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { quietFlags, WORKER_FLAGS } from "./flags.ts";
import type { Browser } from "./locate.ts";

export interface RunningBrowser {
  /** Says how it ended, once it has. */
  readonly ended: Promise<string>;
  stop(): Promise<void>;
}

/** Chromium makes a socket two levels inside, and stops if that path passes about 100 bytes. */
function temporaryFolder(): string {
  return process.platform === "linux" && Buffer.byteLength(tmpdir()) > 35 ? "/tmp" : tmpdir();
}

/** Opens a URL in a headless browser. Started directly: loading and attaching Puppeteer slows the start. */
export function launchBrowser(browser: Browser, backEnd: readonly string[], url: string): RunningBrowser {
  const profile = mkdtempSync(join(temporaryFolder(), "escapement-"));
  const isWindows = process.platform === "win32";
  const child = spawn(browser.path, [...quietFlags(), ...WORKER_FLAGS, ...backEnd, `--user-data-dir=${profile}`, url], {
    // Its temporary files go where they are cleared up with the profile.
    env: { ...process.env, ...browser.env, TMPDIR: profile },
    stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
    // A process group of its own, so that Ctrl-C reaches only the command, and one signal ends all of it.
    detached: !isWindows,
  });

  let log = "";
  child.stderr?.on("data", (text: Buffer) => {
    log = (log + text).slice(-4000);
  });
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("exit", (code, signal) => {
      const complaint = log.split("\n").findLast((line) => /FATAL|error while loading|sandbox/.test(line));
      resolve(`${signal ?? `exit code ${code}`}${complaint ? `: ${complaint.replace(/^\[.*?\]\s*/, "").trim()}` : ""}`);
    });
  });

  const stop = async (): Promise<void> => {
    try {
      if (child.pid) process.kill(isWindows ? child.pid : -child.pid, "SIGKILL");
    } catch {
      // It has gone already.
    }
    await ended;
    for (const stream of child.stdio) stream?.destroy();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  };
  return { ended, stop };
}

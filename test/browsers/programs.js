// Starts the programs that the run needs, and ends them when it ends.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const running = new Set();

/** The path of the first of these programs that is installed, or undefined. */
export function findProgram(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Ends a program that `startProgram` started, with the processes that it started in turn. */
export function stopProgram(child) {
  if (!running.delete(child)) return;
  try {
    process.kill(process.platform === "win32" ? child.pid : -child.pid);
  } catch {
    // The program has exited already.
  }
}

export function startProgram(path, args, options) {
  const child = spawn(path, args, { detached: process.platform !== "win32", stdio: "ignore", ...options });
  running.add(child);
  return child;
}

process.on("exit", () => running.forEach(stopProgram));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** Starts an X server with no screen, and returns its value for DISPLAY. */
export async function startVirtualDisplay(xvfb) {
  const args = ["-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"];
  const [number] = await once(startProgram(xvfb, args, { stdio: ["ignore", "pipe", "ignore"] }).stdout, "data");
  return `:${String(number).trim()}`;
}

/** Calls `read` until it gives a truthy value, and returns that value. `what` completes the error "Waited in vain for". */
export async function waitFor(what, read, seconds = 120) {
  const deadline = Date.now() + 1000 * seconds;
  for (;;) {
    const value = await read();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Waited ${seconds} s in vain for ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
}

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { provideFfmpeg } from "./provide-programs.js";

/** A browser that is closing may still write to its profile, and Node's own retries do not list a folder again. */
async function removeFolder(folder, attemptsLeft = 20) {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch (error) {
    if (attemptsLeft === 0) throw error;
    await setTimeout(100);
    await removeFolder(folder, attemptsLeft - 1);
  }
}

/** Runs once for each project of browser tests, before any of its files. Returns the project's teardown. */
export default function setUpProject(project) {
  // Otherwise files that run in parallel would all try to install ffmpeg.
  provideFfmpeg();
  // For files that outlive a test file, such as the shared browsers' profiles.
  const scratchFolder = mkdtempSync(join(tmpdir(), "escapement-tests-"));
  project.provide("scratchFolder", scratchFolder);
  return () => removeFolder(scratchFolder);
}

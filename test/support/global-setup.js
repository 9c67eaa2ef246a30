import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { provideFfmpeg } from "./provide-programs.js";

/** Runs once for each project of browser tests, before any of its files. Returns the project's teardown. */
export default function setUpProject(project) {
  // Otherwise files that run in parallel would all try to install ffmpeg.
  provideFfmpeg();
  // For files that outlive a test file, such as the shared browsers' profiles.
  const scratchFolder = mkdtempSync(join(tmpdir(), "escapement-tests-"));
  project.provide("scratchFolder", scratchFolder);
  return () => rmSync(scratchFolder, { recursive: true, force: true, maxRetries: 10 });
}

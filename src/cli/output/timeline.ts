import { existsSync } from "node:fs";
import { copyFile, readFile, stat } from "node:fs/promises";
import { withFile } from "../file-errors.ts";
import { writeAtomically } from "./file.ts";

/**
 * Copies a timeline that is about to be replaced, since it cannot be made again as a clip can. Returns the copy's path.
 */
async function backUp(path: string, replacement: string): Promise<string | undefined> {
  const isFile = (await stat(path).catch(() => undefined))?.isFile();
  if (!isFile || (await withFile("read", path, () => readFile(path, "utf8"))) === replacement) return undefined;
  let backup = `${path}.bak`;
  for (let copy = 2; existsSync(backup); copy++) backup = `${path}.bak${copy}`;
  await withFile("write", backup, () => copyFile(path, backup));
  return backup;
}

/** Writes a timeline's text to a file, or to standard output if there is no path. */
export async function writeTimeline(output: string | undefined, text: string): Promise<void> {
  if (output === undefined) return void process.stdout.write(text);
  const backup = await backUp(output, text);
  await writeAtomically(output, (write) => write(Buffer.from(text), 0));
  console.error(`Wrote ${output}.${backup ? ` What was there is kept as ${backup}.` : ""}`);
}

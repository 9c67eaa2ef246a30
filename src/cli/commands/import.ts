import { existsSync } from "node:fs";
import { copyFile, readFile, stat } from "node:fs/promises";
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { withFile } from "../file-errors.ts";
import { extensionOf, timeOption } from "../options.ts";
import { writeAtomically } from "../output/file.ts";
import { warn } from "../report.ts";
import { assetsBeside } from "../timeline-file.ts";

interface ImportOptions {
  readonly output?: string;
  readonly entry?: string;
  readonly dive?: number;
}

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

function parseDive(text: string): number {
  const seconds = timeOption("--dive", text, { beatOffset: 0 });
  if (seconds === 0) throw new Failure("--dive must be more than 0.");
  return seconds;
}

async function importFile(file: string, { output, entry, dive }: ImportOptions): Promise<void> {
  if (output !== undefined) extensionOf(output, ["json", "jsonc"]);
  const { readImportEntries, importAsTimeline } = await import("../../timeline/format/imported.ts");
  const { size } = await withFile("read", file, () => stat(file));
  const entries = await readImportEntries(file, size, () => withFile("read", file, () => readFile(file)));
  if (entries.length > 1 && entry === undefined) {
    console.log(entries.map(({ name }) => name).join("\n"));
    // If there is an output to write, `importAsTimeline` goes on to fail for want of an entry.
    if (output === undefined) return;
  }
  const text = await importAsTimeline(file, entries, { entry, dive, readSibling: assetsBeside(file), warn });
  if (output === undefined) return void process.stdout.write(text);
  const backup = await backUp(output, text);
  await writeAtomically(output, (write) => write(Buffer.from(text), 0));
  console.error(`Wrote ${output}.${backup ? ` What was there is kept as ${backup}.` : ""}`);
}

export function importCommand(): Command {
  return new Command("import")
    .description("make a timeline of another program's location or palette")
    .argument("<file>", ".kfr, .f3.toml, .xpf or .par; or .map, .ggr, .ugr or .kfp")
    .option("-o, --output <path>", "the timeline to write (default: standard output)")
    .option("--entry <name>", "the entry to import from a file of many; without this, the entries are listed")
    .option("--dive <time>", "zoom from the whole set down to there, in this time", parseDive)
    .action(importFile);
}

import { readFile, stat } from "node:fs/promises";
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { withFile } from "../file-errors.ts";
import { extensionOf, timeOption } from "../options.ts";
import { writeTimeline } from "../output/timeline.ts";
import { warn } from "../report.ts";
import { assetsBeside } from "../timeline-file.ts";

interface ImportOptions {
  readonly output?: string;
  readonly entry?: string;
  readonly dive?: number;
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
  await writeTimeline(output, text);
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

import { readFile, stat } from "node:fs/promises";
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import type { ImportEntry } from "../../import/common.ts";
import { isPictureFile } from "../../import/extensions.ts";
import { assertAssetSize } from "../../timeline/format/assets.ts";
import { withFile } from "../file-errors.ts";
import { whileCatchingInterrupts } from "../interrupt.ts";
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

/** A picture's one entry, which is its palette. A browser finds it, since Node cannot decode pictures. */
async function pictureEntry(file: string, size: number): Promise<ImportEntry> {
  assertAssetSize({ kind: "image", path: file }, size);
  const media = new Map([[file, await withFile("read", file, () => readFile(file))]]);
  const { runTask } = await import("../browser/task-runner.ts");
  const { palette = [] } = await whileCatchingInterrupts((signal) =>
    runTask({ type: "palette", file }, "cpu", { media }, signal),
  );
  return { name: "", read: () => ({ scene: { palette } }) };
}

async function importFile(file: string, { output, entry, dive }: ImportOptions): Promise<void> {
  if (output !== undefined) extensionOf(output, ["json", "jsonc"]);
  const { readImportEntries, importAsTimeline } = await import("../../timeline/format/imported.ts");
  const { size } = await withFile("read", file, () => stat(file));
  const entries = isPictureFile(file)
    ? [await pictureEntry(file, size)]
    : await readImportEntries(file, size, () => withFile("read", file, () => readFile(file)));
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
    .description("make a timeline of another program's location or palette, or of a picture's colours")
    .argument("<file>", ".kfr, .f3.toml, .xpf or .par; .map, .ggr, .ugr or .kfp; or a picture")
    .option("-o, --output <path>", "the timeline to write (default: standard output)")
    .option("--entry <name>", "the entry to import from a file of many; without this, the entries are listed")
    .option("--dive <time>", "zoom from the whole set down to there, in this time", parseDive)
    .action(importFile);
}

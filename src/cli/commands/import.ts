import { readFile, stat } from "node:fs/promises";
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { withFile } from "../file-errors.ts";
import { formatOf, timeOption } from "../options.ts";
import { writeWhole } from "../output/file.ts";
import { warn } from "../report.ts";
import { assetsBeside } from "../timeline-file.ts";

interface Options {
  readonly output?: string;
  readonly entry?: string;
  readonly dive?: string;
}

async function importFile(file: string, { output, entry, dive }: Options): Promise<void> {
  if (output !== undefined) formatOf(output, ["json", "jsonc"]);
  const seconds = dive === undefined ? undefined : timeOption("--dive", dive, { beatOffset: 0 });
  if (seconds === 0) throw new Failure("--dive must be more than 0.");
  const { entriesOf, importedText } = await import("../../timeline/imported.ts");
  const { size } = await withFile("read", file, () => stat(file));
  const entries = await entriesOf(file, size, () => withFile("read", file, () => readFile(file)));
  if (entries.length > 1 && entry === undefined) {
    console.log(entries.map(({ name }) => name).join("\n"));
    // With an output to write, that is a failure, which comes next.
    if (output === undefined) return;
  }
  const text = await importedText(file, entries, { entry, dive: seconds, readBeside: assetsBeside(file), warn });
  if (output === undefined) return void process.stdout.write(text);
  await writeWhole(output, (write) => write(Buffer.from(text), 0));
  console.error(`Wrote ${output}.`);
}

export function importCommand(): Command {
  return new Command("import")
    .description("make a timeline of another program's location or palette")
    .argument("<file>", ".kfr, .f3.toml, .xpf or .par; or .map, .ggr, .ugr or .kfp")
    .option("-o, --output <path>", "the timeline to write (default: standard output)")
    .option("--entry <name>", "which one, in a file of many; without it they are listed")
    .option("--dive <time>", "zoom from the whole set down to there, in this time")
    .action(importFile);
}

import { Command } from "commander";
import { DEFAULT_ENVELOPE } from "../../audio/analysis.ts";
import { Failure } from "../../base/failure.ts";
import { analyseWithTempo } from "../soundtrack.ts";
import { readAssetFile } from "../timeline-file.ts";

async function tempo(file: string): Promise<void> {
  const analysis = await analyseWithTempo(await readAssetFile({ kind: "audio", path: file }), file, DEFAULT_ENVELOPE);
  if (!analysis.tempo) throw new Failure(`${file} has too few beats to tell its tempo. Give "bpm" yourself.`);
  console.log(JSON.stringify(analysis.tempo));
}

export function tempoCommand(): Command {
  return new Command("tempo")
    .description('print the "bpm" and "beatOffset" of a piece of music')
    .argument("<file>", "a sound file")
    .action(tempo);
}

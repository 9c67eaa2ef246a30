import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { loadTimeline } from "../timeline-file.ts";

async function check(files: string[]): Promise<void> {
  const faults: string[] = [];
  for (const file of files) {
    try {
      await loadTimeline(file);
      console.log(`${file}: ok`);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length > 0) throw new Failure(faults.join("\n"));
}

export function checkCommand(): Command {
  return new Command("check")
    .description("say what is wrong with timelines")
    .argument("<file...>", "timelines")
    .action(check);
}

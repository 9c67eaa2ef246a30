import { Command } from "commander";
import { parseFarm } from "../farm/address.ts";
import { catchInterrupts } from "../interrupt.ts";

export function workerCommand(): Command {
  return new Command("worker")
    .description("draw segments for any render on a farm, until Ctrl-C")
    .requiredOption("--farm <url>", "the farm's Redis, as redis://…", parseFarm)
    .action(async ({ farm }: { farm: URL }) =>
      (await import("../farm/worker.ts")).runFarmWorker(farm, catchInterrupts()),
    );
}

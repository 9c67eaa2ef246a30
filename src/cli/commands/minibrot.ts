import { Command } from "commander";
import { findMinibrot } from "../../orbit/minibrot.ts";
import { loadSpot, type SpotOptions, withSpotOptions } from "../spot.ts";

async function minibrot(file: string, options: SpotOptions): Promise<void> {
  const { view, ...properties } = findMinibrot((await loadSpot(file, options)).spot);
  console.log(JSON.stringify({ ...properties, ...view }));
}

export function minibrotCommand(): Command {
  return withSpotOptions(new Command("minibrot"))
    .description("find the small copy of the set nearest to a spot, as the end of a dive")
    .action(minibrot);
}

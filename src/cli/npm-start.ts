import type { Command } from "commander";
import { warn } from "./report.ts";
import { commandLine } from "./shell.ts";

/** npm passes a flag that it took for itself to its script as a variable, such as npm_config_open for `--no-open`. */
const variableOf = (flag: string): string => `npm_config_${flag.replace(/^--?(no-)?/, "").replaceAll("-", "_")}`;

/**
 * Warns if npm took the command's options for its own. It does so without the `--` of `npm start --`, and PowerShell
 * drops that `--` unless npm is recent. The options cannot be put back, since their order and some values are lost.
 */
export function warnOfOptionsTakenByNpm(program: Command, args: readonly string[]): void {
  const { env } = process;
  if (env.npm_lifecycle_event !== "start" || args.some((argument) => argument.startsWith("--"))) return;
  const command = program.commands.find((each) => each.name() === args[0]);
  const flags = command?.options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat()) ?? [];
  const taken = flags.filter((flag) => variableOf(flag) in env);
  if (taken.length > 0)
    warn(`npm took ${taken.join(", ")} for itself. In place of "npm start", type \`${commandLine()}\`.`);
}

// Parses the command line, runs one command, and turns its error into a message and an exit code.
import { Command } from "commander";
import { version } from "../../package.json";
import { Failure, messageOf } from "../base/failure.ts";
import { checkCommand } from "./commands/check.ts";
import { doctorCommand } from "./commands/doctor.ts";
import { evalCommand } from "./commands/eval.ts";
import { importCommand } from "./commands/import.ts";
import { loopCommand } from "./commands/loop.ts";
import { minibrotCommand } from "./commands/minibrot.ts";
import { packCommand } from "./commands/pack.ts";
import { editCommand, playCommand } from "./commands/play.ts";
import { renderCommand } from "./commands/render.ts";
import { stillCommand } from "./commands/still.ts";
import { tempoCommand } from "./commands/tempo.ts";
import { workerCommand } from "./commands/worker.ts";
import { withoutLogins } from "./farm/address.ts";
import { systemErrorCode } from "./file-errors.ts";
import { Interrupted } from "./interrupt.ts";
import { warnOfOptionsTakenByNpm } from "./npm-start.ts";
import { withHomeFolder } from "./shell.ts";

const program = new Command("escapement")
  .description("Plays, edits and records animated escape-time fractals. With no command, it plays.")
  .version(version);
for (const command of [
  playCommand(),
  editCommand(),
  renderCommand(),
  stillCommand(),
  evalCommand(),
  checkCommand(),
  minibrotCommand(),
  loopCommand(),
  tempoCommand(),
  importCommand(),
  packCommand(),
  workerCommand(),
  doctorCommand(),
])
  program.addCommand(command);

/**
 * Adds "play" where no command is given. Commander's own default command would take a misspelt command for a file to
 * play.
 */
function withDefaultCommand(args: readonly string[]): readonly string[] {
  const [first] = args;
  const plays = first === undefined || /^--(port|no-open|osc)/.test(first) || /^[^-].*\.\w+$/.test(first);
  return plays ? ["play", ...args] : args;
}

const args = withDefaultCommand(process.argv.slice(2).map(withHomeFolder));

/** A mistyped option or command may be quoted in the message, and may hold a farm's password. */
const printError = (message: string): void => console.error(withoutLogins(message.trimEnd(), args));
for (const command of [program, ...program.commands]) command.configureOutput({ outputError: printError });

// A terminal that was closed fails every write, and the command must still clear up.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error) => {
  // A reader such as `head` may stop reading. Windows may report that as EOF, and macOS as ENOTCONN.
  if (["EPIPE", "EOF", "ENOTCONN"].includes(systemErrorCode(error))) process.exit(0);
  console.error(`Cannot write to standard output: ${error.message}.`);
  process.exit(1);
});

try {
  warnOfOptionsTakenByNpm(program, args);
  await program.parseAsync(args, { from: "user" });
} catch (error) {
  if (error instanceof Failure) printError(error.message);
  else if (process.env.ESCAPEMENT_DEBUG) console.error(error);
  else printError(`Escapement failed: ${messageOf(error)}. Set the variable ESCAPEMENT_DEBUG to 1 to see where.`);
  process.exitCode = error instanceof Interrupted ? error.exitCode : 1;
}

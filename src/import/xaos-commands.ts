// The syntax of XaoS's files: a list of `(name value…)` commands.
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import type { ExactPoint } from "../math/exact.ts";
import { readCoordinate, readNumber, uniqueFields } from "./common.ts";

/** The text of each command's values, by its name in lower case. */
export type Commands = ReadonlyMap<string, string>;

/** Parses the file's `(name value…)` commands into the values' text by name. */
export function parseCommands(text: string): Commands {
  const uncommented = splitLines(text)
    .map((line) => line.replace(/"[^"]*"|;.*/g, (part) => (part.startsWith(";") ? "" : part)))
    .join(" ");
  const commands: [string, string][] = [];
  let open: string[] | undefined;
  for (const [token] of uncommented.matchAll(/"[^"]*"|[()]|[^\s()"]+/g)) {
    if (token === "(" && !open) open = [];
    else if (!open || token === "(")
      throw new Failure(`${quote(token)} is out of place: each command is one (name value…).`);
    else if (token !== ")") open.push(token);
    else {
      const [name = "", ...values] = open;
      // A file has one `filter` command for each filter, so the filter's name is made part of the key.
      commands.push(
        name === "filter" ? [`filter ${values[0]?.replace("'", "")}`, values[1] ?? "#t"] : [name, values.join(" ")],
      );
      open = undefined;
    }
  }
  if (open) throw new Failure(`(${open[0] ?? ""} is never closed.`);
  if (commands.length === 0) throw new Failure("It has no commands.");
  return uniqueFields(commands);
}

/** A command's values, which must be as many as its defaults. */
export function valuesOf(commands: Commands, name: string, defaults: string): string[] {
  const values = (commands.get(name) ?? defaults).split(" ");
  const count = defaults.split(" ").length;
  if (values.length !== count) throw new Failure(`(${name} …) needs ${count} numbers, and has ${values.length}.`);
  return values;
}

/** A command's first two values. */
export function pointOf(commands: Commands, name: string, defaults = "0 0"): ExactPoint {
  const [re, im] = valuesOf(commands, name, defaults);
  return [readCoordinate(re, name), readCoordinate(im, name)];
}

export const numberOf = (commands: Commands, name: string, initial = 0): number =>
  readNumber(commands.get(name) ?? initial, name);

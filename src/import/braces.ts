import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";

/**
 * Splits a Fractint or Ultra Fractal file into its `name { … }` entries, with comments removed and continued lines
 * joined.
 */
export function parseBracedEntries(text: string): { name: string; body: string }[] {
  // Comments are dropped, and so are braces inside quotes, which would be taken for an entry's own.
  const lines = splitLines(text).map((line) =>
    line.replace(/"[^"]*"|;.*/g, (part) => (part.startsWith(";") ? "" : part.replace(/[{}]/g, ""))).trim(),
  );
  const pieces = lines
    .map((line) => (line.endsWith("\\") ? line.slice(0, -1) : `${line}\n`))
    .join("")
    .split("}");
  const entries = pieces.flatMap((piece, index) => {
    const opening = piece.indexOf("{");
    if (opening < 0) return [];
    const name = piece.slice(0, opening).trim().split("\n").at(-1) ?? "";
    if (index === pieces.length - 1 || piece.includes("{", opening + 1))
      throw new Failure(`The entry ${quote(name)} has no closing "}".`);
    return [{ name, body: piece.slice(opening + 1) }];
  });
  if (entries.length === 0) throw new Failure('It has no entry of the form "name { … }".');
  return entries;
}

/** The `name=value` pairs of an entry's body. A bare word has an empty value. */
export function parsePairs(body: string): [string, string][] {
  return [...body.matchAll(/([^\s=]+)(?:=("[^"]*"|\S*))?/g)].map(([, name = "", value = ""]) => [name, value]);
}

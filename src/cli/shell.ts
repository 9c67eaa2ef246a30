// What differs between shells: how a command is quoted, and what is expanded before the command sees it.
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, dirname, join, relative } from "node:path";
import { canonicalPath, PACKAGE_ROOT } from "./paths.ts";

const SCRIPT = join("src", "cli", "escapement.js");

/**
 * Quotes an argument if it needs it: for sh and zsh, or on Windows for both PowerShell and cmd.exe, which cannot be told
 * apart. No quotes keep a $ or a backtick in both of those, and then PowerShell's are used.
 */
export function quoteArgument(text: string): string {
  if (process.platform !== "win32")
    return /^\w[\w./:@-]*$|^[./-][\w./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
  if (/^[\w./\\][\w./\\:@-]*$|^-[\w-]*$/.test(text)) return text;
  return /[$`"“”„]/.test(text) ? `'${text.replace(/['‘’‚‛]/g, "$&$&")}'` : `"${text}"`;
}

/** Whether a folder has this install's command: as a link, or on Windows as a script beside npm's global packages. */
function hasCommand(folder: string): boolean {
  const script = process.platform === "win32" ? join("node_modules", "escapement", SCRIPT) : "escapement";
  return canonicalPath(join(folder, script)) === canonicalPath(join(PACKAGE_ROOT, SCRIPT));
}

/** The words that start this install from the current folder. Only a global install has `escapement` on the PATH. */
function programWords(): string[] {
  const { PATH = "", npm_lifecycle_event: npmEvent, npm_lifecycle_script: npmScript = "" } = process.env;
  if (npmEvent === "npx" && npmScript.includes("escapement")) return ["npx", "escapement"];
  // npm adds a project's own commands to the PATH only while it runs a script.
  const folders = PATH.split(delimiter).filter((folder) => basename(folder) !== ".bin");
  if (folders.some(hasCommand)) return ["escapement"];
  const script = join(PACKAGE_ROOT, SCRIPT);
  const fromHere = relative(process.cwd(), script);
  return ["node", fromHere.startsWith("..") ? script : fromHere];
}

/** An Escapement command for the user to paste. */
export const commandLine = (...args: readonly string[]): string =>
  [...programWords(), ...args].map(quoteArgument).join(" ");

/** Expands a leading ~, which cmd.exe and Windows PowerShell leave alone. It would otherwise name a new folder. */
export function withHomeFolder(argument: string): string {
  return process.platform === "win32" ? argument.replace(/^~(?=[/\\])/, () => homedir()) : argument;
}

/** The files that * and ? in the last part of a path stand for. Windows' shells leave that to each program. */
export function filesMatching(path: string): string[] {
  if (process.platform !== "win32" || !/[*?]/.test(basename(path)) || !existsSync(dirname(path))) return [path];
  const escaped = basename(path).replace(/[$()+.[\]^{|}\\]/g, "\\$&");
  const pattern = new RegExp(`^${escaped.replaceAll("?", ".").replaceAll("*", ".*")}$`, "i");
  const names = readdirSync(dirname(path)).filter((name) => pattern.test(name) && !name.startsWith("."));
  return names.length > 0 ? names.sort().map((name) => join(dirname(path), name)) : [path];
}

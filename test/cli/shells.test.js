// The manual's commands must reach the program unchanged in sh, zsh, PowerShell and cmd.exe. They are held to rules that
// need no shell, and are also typed into those of the first three that are on the PATH.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { quoteArgument } from "../../src/cli/shell.ts";
import { ROOT } from "../support/bundle.js";
import { workspace } from "../support/command.js";

const { path, start, timeline } = workspace();

/** The lines of a page's shell blocks, and the commands and options in its text, without their placeholders. */
function commandsIn(page) {
  const text = readFileSync(join(ROOT, page), "utf8");
  const lines = [...text.matchAll(/```(?:sh|bash)\n(.*?)\n```/gs)].flatMap(([, block]) => block.split("\n"));
  const spans = [...text.replace(/```.*?```/gs, "").matchAll(/`([^`]+)`/g)]
    .map(([, span]) => span.replace(/ \[[A-Z]+\]|…/g, "").replace(/ \\\| /g, " | "))
    .filter((span) => /^(\w+=\S+ )?(escapement|npm|npx|node|--[a-z-]+) /.test(span))
    // These name a form of the command, and are not for typing.
    .filter((span) => span !== "npm start --" && !/\w\\\|\w|[A-Z],[A-Z]/.test(span));
  return [...lines, ...spans];
}

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const COMMANDS = PAGES.filter((page) => page.endsWith(".md")).flatMap(commandsIn);
const wordsOf = (command) => command.match(/(?:"[^"]*"|\S)+/g) ?? [];

/** Why a command would not work as typed in one of the shells, or undefined if it would. */
function problemWith(command) {
  const words = wordsOf(command);
  if (/^\w+=/.test(command)) return "only sh sets a variable before a command";
  if (words.includes("#")) return "zsh and cmd.exe pass a comment on as arguments";
  if (words.includes("--")) return "PowerShell drops a bare -- on its way to npm";
  if (/^npm (start|test|run)/.test(command) && /^-/.test(words.find((word) => /^"?-/.test(word))))
    return "npm takes the options for itself";
  const isSafe = (word) => /^(\||[\w./-][\w./:%=+@-]*|"[^"$`%!\\]+")$/.test(word) && !/^-\w+\./.test(word);
  const unsafe = words.find((word) => !isSafe(word));
  return unsafe && `${unsafe} needs double quotes round all of it, and no $, %, ! or backslash inside`;
}

test("the manual's commands keep to what all shells read alike", () => {
  expect(COMMANDS).toContain("npm start");
  expect(COMMANDS.filter(problemWith).map((command) => `${command}: ${problemWith(command)}`)).toEqual([]);
});

test.each([
  "npm start -- render a -o a.mp4",
  "npm start render a -o a.mp4",
  "npm start # plays",
  "DEBUG=1 escapement doctor",
  "escapement minibrot a --pixel 1,2",
  "escapement still a --set palette=[navy]",
  "escapement still a --set 'zoom=2'",
  'escapement play "$HOME/a.json"',
  "escapement play @a.json",
  "escapement play {a}.json",
  "npm ci && npm test",
])("the rules refuse %s", (command) => expect(problemWith(command)).toBeDefined());

const posixScript = (lines) => `show() { printf "%s\\n" "$@"; }\n${lines}`;
/** The arguments go through `$args`, as they do in the scripts that npm makes for a command. */
const powerShellScript = (lines) => `$all = @(); function show { $script:all += $args }\n${lines}\nnode show.cjs $all`;

/** Each shell with its flags, and a script in which `show` prints its arguments, one to a line. */
const SHELLS = [
  ["sh", [], posixScript],
  ["zsh", ["-f"], posixScript],
  ["pwsh", ["-NoProfile", "-File"], powerShellScript],
].filter(([shell]) => !spawnSync(shell, ["--version"]).error);

test.each(SHELLS)("%s passes on the manual's commands, and printed ones, unchanged", (shell, flags, scriptOf) => {
  const names = ["Ann's $5 `set`.json", "a b,c [1].json", "@a.json", "=a", "redis://:PASSWORD@[::1]:6379"];
  const platform = vi.spyOn(process, "platform", "get").mockReturnValue(shell === "pwsh" ? "win32" : "linux");
  const printed = names.map(quoteArgument).join(" ");
  platform.mockRestore();
  const typed = COMMANDS.flatMap((command) => command.split(" | ", 1));
  writeFileSync(path("show.cjs"), 'console.log(process.argv.slice(2).join("\\n"));');
  writeFileSync(path("typed.ps1"), scriptOf([...typed, printed].map((line) => `show ${line}`).join("\n")));
  const { stdout, stderr } = spawnSync(shell, [...flags, "typed.ps1"], { cwd: path("."), encoding: "utf8" });
  const meant = typed.flatMap(wordsOf).map((word) => word.replaceAll('"', ""));
  expect(stdout.trim().split("\n"), stderr).toEqual([...meant, ...names]);
});

test("a command warns if npm took its options", async () => {
  const run = (env, ...args) => start(["eval", timeline("a.json", {}), ...args], { env }).finished;
  // This is what npm makes of `npm start eval a.json --at=1`.
  const env = { npm_lifecycle_event: "start", npm_config_at: "1", INIT_CWD: path(".") };
  const [taken, given] = await Promise.all([run(env), run(env, "--at", "1")]);
  expect(taken.stderr).toMatch(/npm took --at for itself.*type `node .*escapement\.js'?`/);
  expect(given).toMatchObject({ code: 0, stderr: "" });
});

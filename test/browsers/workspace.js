// The folder in which the checks run the command.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/bundle.js";
import { readPng } from "../support/files.js";
import { startProgram } from "./programs.js";

const COMMAND = join(ROOT, "src", "cli", "escapement.js");

export function workspaceIn(cwd) {
  const path = (name) => join(cwd, name);
  const run = (...args) => execFileSync(process.execPath, [COMMAND, ...args], { cwd, stdio: "pipe" });
  return {
    path,
    run,
    timeline(name, fields) {
      writeFileSync(path(name), JSON.stringify({ version: 1, ...fields }));
      return name;
    },
    /** Starts `play` or `edit`, and returns its URL. */
    async serve(...args) {
      const options = { cwd, stdio: ["ignore", "pipe", "ignore"] };
      const server = startProgram(process.execPath, [COMMAND, ...args, "--port", "0", "--no-open"], options);
      const [output] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
      const url = /http:\S+/.exec(output)?.[0];
      if (!url) throw new Error(`"escapement ${args.join(" ")}" did not start.`);
      return url;
    },
    /** The RGB bytes of a frame as the command draws it, in Chromium. `options` are more options of `still`. */
    still(file, time, { width, height }, ...options) {
      const name = `expected-${file.replace(".json", "")}-${time}.png`;
      const args = ["still", file, "--at", String(time), "--size", `${width}x${height}`, "-o", name, ...options];
      if (!existsSync(path(name))) run(...args);
      return readPng(path(name)).rgb;
    },
  };
}

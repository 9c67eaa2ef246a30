import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT } from "./bundle.js";

export const COMMAND = join(ROOT, "src", "cli", "escapement.js");

/** A folder that is removed after the file's tests, and the command run inside it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "escapement-test-"));
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill();
    rmSync(folder, { recursive: true, force: true });
  });
  const path = (name) => join(folder, name);

  function start(args, { env = {}, wrapper = [] } = {}) {
    const [program, ...rest] = [...wrapper, process.execPath, COMMAND, ...args];
    const child = spawn(program, rest, { cwd: folder, env: { ...process.env, ...env } });
    children.push(child);
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        output[stream] += text;
      });
    }
    const finished = once(child, "close").then(([code]) => ({ code, ...output }));
    const printed = async (stream, pattern) => {
      while (!pattern.test(output[stream])) {
        const ended = await Promise.race([once(child[stream], "data").then(() => false), finished]);
        if (ended) throw new Error(`It ended without printing ${pattern}: ${output.stderr}`);
      }
      return pattern.exec(output[stream])[0];
    };
    return { child, finished, printed };
  }

  return {
    path,
    start,
    run: (...args) => start(args).finished,
    async succeed(...args) {
      const result = await start(args).finished;
      if (result.code !== 0) throw new Error(`escapement ${args.join(" ")} failed: ${result.stderr}`);
      return result;
    },
    /** The URL of `play`. */
    serve: (...args) => start(["play", ...args, "--port", "0", "--no-open"]).printed("stdout", /http:\S+/),
    timeline(name, fields) {
      writeFileSync(path(name), JSON.stringify({ version: 1, duration: 1, ...fields }));
      return name;
    },
  };
}

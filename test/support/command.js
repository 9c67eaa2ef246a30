import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT } from "./bundle.js";

export const COMMAND = join(ROOT, "src", "cli", "escapement.js");

/**
 * A temporary folder, removed after the file's tests, with functions that run the command inside it.
 * `browser` may be `inSharedBrowser`; without it, each command starts a browser of its own.
 * `env` is added to the environment of every command.
 */
export function workspace({ browser, env: commonEnv } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "escapement-test-"));
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill();
    rmSync(folder, { recursive: true, force: true });
  });
  const path = (name) => join(folder, name);

  /** Starts the command. `finished` gives its exit code and output, and `printed` waits for a match in one stream. */
  function start(args, { env } = {}) {
    const tabs = browser?.();
    const child = spawn(process.execPath, [COMMAND, ...args], {
      cwd: folder,
      env: { ...process.env, ...commonEnv, ...tabs?.env, ...env },
    });
    children.push(child);
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        output[stream] += text;
      });
    }
    const finished = once(child, "close").then(async ([code]) => {
      await tabs?.release();
      return { code, ...output };
    });
    const printed = async (stream, pattern) => {
      while (!pattern.test(output[stream])) {
        const ended = await Promise.race([once(child[stream], "data").then(() => false), finished]);
        if (ended) throw new Error(`The command ended without printing ${pattern}: ${output.stderr}`);
      }
      return pattern.exec(output[stream])[0];
    };
    return { child, finished, printed };
  }

  return {
    path,
    start,
    /** Runs the command to its end, whatever its exit code. */
    run: (...args) => start(args).finished,
    /** Runs the command to its end, and throws if it fails. */
    async succeed(...args) {
      const result = await start(args).finished;
      if (result.code !== 0) throw new Error(`escapement ${args.join(" ")} failed: ${result.stderr}`);
      return result;
    },
    /** Starts `escapement play`, and returns the URL that it serves. */
    serve: (...args) => start(["play", ...args, "--port", "0", "--no-open"]).printed("stdout", /http:\S+/),
    /** Writes a timeline file, one second long unless `fields` says otherwise, and returns its name. */
    timeline(name, fields) {
      writeFileSync(path(name), JSON.stringify({ version: 1, duration: 1, ...fields }));
      return name;
    },
  };
}

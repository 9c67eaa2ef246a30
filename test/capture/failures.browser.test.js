import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeEach, describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { keys } from "../support/timelines.js";

const { path, start, timeline } = workspace();
const LONG = timeline("long.json", {
  duration: 600,
  size: [640, 360],
  tracks: { rotation: keys([0, 0, "linear"], [600, 36_000]) },
});

beforeEach(() => writeFileSync(path("old.mp4"), "an earlier clip"));

function expectCleanFailure({ code, stderr }, message) {
  expect(code).not.toBe(0);
  expect(stderr.split("\n").filter((line) => line && !/frames, /.test(line))).toEqual([expect.stringMatching(message)]);
  expect(readdirSync(path("."))).toEqual(["long.json", "old.mp4"]);
  expect(readFileSync(path("old.mp4"), "utf8")).toBe("an earlier clip");
}

async function underWay(output = "old.mp4") {
  const run = start(["render", LONG, "-o", output, "--samples", "1"]);
  await run.printed("stderr", /frames, /);
  return run;
}

/** The browser that this command started leads a process group of its own. */
function browserOf({ child }) {
  const leader = Number(execFileSync("pgrep", ["-P", String(child.pid)], { encoding: "utf8" }));
  const living = () =>
    execFileSync("ps", ["-eww", "-o", "pgid=,pid=,stat=,args="], { encoding: "utf8" })
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([group, , state]) => Number(group) === leader && !state.startsWith("Z"));
  return { leader, living };
}

test("a size that the encoder cannot do is refused, with no other codec put in its place", async () => {
  expectCleanFailure(
    await start(["render", LONG, "-o", "old.mp4", "--size", "8000x8000"]).finished,
    /cannot encode H\.264 at 8000x8000/,
  );
});

test("a size that the GPU cannot do is refused", async () => {
  expectCleanFailure(
    await start(["render", LONG, "-o", "new/%d.png", "--size", "32768x2", "--engine", "swiftshader"]).finished,
    /32768x2 is too large/,
  );
});

describe.skipIf(process.platform === "win32")("with signals and limits", () => {
  test.each(["old.mp4", "new/%04d.png"])("Ctrl-C stops cleanly, writing %s", async (output) => {
    const run = await underWay(output);
    const browser = browserOf(run);
    run.child.kill("SIGINT");
    const result = await run.finished;
    expectCleanFailure(result, /^Stopped/);
    expect(result.code).toBe(130);
    await expect.poll(browser.living, { timeout: 10_000 }).toEqual([]);
  });

  test("a browser that dies", async () => {
    const run = await underWay();
    process.kill(browserOf(run).leader, "SIGKILL");
    expectCleanFailure(await run.finished, /^The browser died/);
  });

  test("a page that crashes inside a living browser", async () => {
    const run = await underWay();
    for (const [, pid, ...args] of browserOf(run).living())
      if (args.includes("--type=renderer")) process.kill(Number(pid), "SIGKILL");
    expectCleanFailure(await run.finished, /^The browser died/);
  });

  test("a program that is no browser", async () => {
    expectCleanFailure(
      await start(["render", LONG, "-o", "old.mp4"], { env: { ESCAPEMENT_BROWSER: "false" } }).finished,
      /could not start \(exit code 1\)/,
    );
  });

  test.runIf(process.platform === "linux")("a disk that takes no more", async () => {
    const run = await underWay();
    // Set once the browser is running, so that the limit is the command's alone.
    execFileSync("prlimit", ["--pid", String(run.child.pid), "--fsize=100000"]);
    expectCleanFailure(await run.finished, /^Cannot write old\.mp4: the file is too large for this disk/);
  });
});

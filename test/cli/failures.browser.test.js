import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeEach, describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { soon } from "../support/hands.js";
import { browserOf } from "../support/processes.js";
import { keys } from "../support/timelines.js";

const { path, start, timeline } = workspace();
const LONG = timeline("long.json", {
  duration: 600,
  size: [640, 360],
  scene: { iterations: 200 },
  tracks: { rotation: keys([0, 0, "linear"], [600, 36_000]) },
});

beforeEach(() => writeFileSync(path("old.mp4"), "an earlier clip"));

/** Checks that the command failed with one line of explanation, left no files, and kept the earlier clip. */
function expectCleanFailure({ code, stderr }, message) {
  expect(code).not.toBe(0);
  expect(stderr.split("\n").filter((line) => line && !/frames, /.test(line))).toEqual([expect.stringMatching(message)]);
  expect(readdirSync(path("."))).toEqual(["long.json", "old.mp4"]);
  expect(readFileSync(path("old.mp4"), "utf8")).toBe("an earlier clip");
}

/** Starts a long render, and waits until it has drawn a frame. */
async function startLongRender(output = "old.mp4") {
  const run = start(["render", LONG, "-o", output, "--samples", "1", "--segment-frames", "9000"]);
  await run.printed("stderr", /frames, /);
  return run;
}

test("a size that the encoder cannot do is refused, with no other codec put in its place", async () => {
  expectCleanFailure(
    await start(["render", LONG, "-o", "old.mp4", "--size", "8000x4000"]).finished,
    /cannot encode H\.264 at 8000x4000/,
  );
});

test.each([
  [["-o", "old.mp4", "--size", "8194x16"], /too large: a video goes up to 8K/],
  [["-o", "new/%d.png", "--size", "32770x2"], /each from 1 to 32768/],
  [["-o", "old.mp4", "--codec", "hap"], /HAP goes in \.mov/],
  [["-o", "old.mp4", "--transparent", "interior"], /no transparency/],
  [["-o", "new.mov"], /ProRes needs ffmpeg/, { ESCAPEMENT_FFMPEG: "no-such-program" }],
  [["-o", "new.mov", "--codec", "hap"], /without the hap encoder/, { ESCAPEMENT_FFMPEG: "true" }],
])("%j is refused at once", async (options, message, env) => {
  expectCleanFailure(await start(["render", LONG, ...options], { env }).finished, message);
});

describe.skipIf(process.platform === "win32")("with signals and limits", () => {
  test.each(["old.mp4", "new/%04d.png"])("Ctrl-C stops cleanly, writing %s", async (output) => {
    const run = await startLongRender(output);
    const browser = browserOf(run);
    run.child.kill("SIGINT");
    const result = await run.finished;
    expectCleanFailure(result, /^Stopped/);
    expect(result.code).toBe(130);
    await expect.poll(browser.living, { timeout: 10_000 }).toEqual([]);
  });

  test("a browser that keeps dying ends the render after three restarts", async () => {
    const run = await startLongRender();
    const unfinished = () => readdirSync(path("old.mp4.parts")).filter((name) => name.startsWith("unfinished"));
    for (let kills = 1; kills <= 4; kills++) {
      browserOf(run).kill("SIGKILL", "--type=renderer");
      if (kills === 4) break;
      await run.printed("stderr", new RegExp(`(Starting it again.*){${kills}}`, "s"));
      // The two unfinished files are the joined clip and the segment that the new browser has begun.
      await soon(unfinished).toHaveLength(2);
    }
    const { stderr, ...result } = await run.finished;
    expect(stderr.match(/Starting it again/g)).toHaveLength(3);
    expectCleanFailure({ ...result, stderr: stderr.replace(/Warning: .*/g, "") }, /^The browser died/);
  });

  test("a program that is not a browser is reported", async () => {
    expectCleanFailure(
      await start(["render", LONG, "-o", "old.mp4"], { env: { ESCAPEMENT_BROWSER: "false" } }).finished,
      /could not start \(exit code 1\)/,
    );
  });

  test.runIf(process.platform === "linux")("a full disk is reported", async () => {
    const run = await startLongRender();
    // The limit is set after the browser has started, so that the browser does not inherit it.
    execFileSync("prlimit", ["--pid", String(run.child.pid), "--fsize=100000"]);
    expectCleanFailure(await run.finished, /^Cannot write old\.mp4: the file is too large for this disk/);
  });
});

import { existsSync, readdirSync, truncateSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { soon } from "../support/hands.js";
import { expectComplete, expectSameFrames, longClip, OPTIONS } from "../support/long-clip.js";
import { browserOf } from "../support/processes.js";

const space = workspace();
const { path, start, run, succeed } = space;
const SHOW = longClip(space);
const render = (output, ...options) => ["render", SHOW, "-o", output, ...OPTIONS, ...options];
/** The manifests of the segments that a render to `output` has finished. */
const manifestsOf = (output) =>
  existsSync(path(`${output}.parts`))
    ? readdirSync(path(`${output}.parts`)).filter((name) => name.endsWith(".json"))
    : [];
const waitForSegments = (output, count) => soon(() => manifestsOf(output).length).toBeGreaterThanOrEqual(count);

beforeAll(() => succeed(...render("whole.mp4")));

describe.skipIf(process.platform === "win32")("a render", () => {
  test("that is killed leaves no browser, and resumes to the same clip without its truncated segment", async () => {
    const first = start(render("killed.mp4"));
    await waitForSegments("killed.mp4", 2);
    const browser = browserOf(first);
    first.child.kill("SIGKILL");
    await soon(browser.living).toEqual([]);
    const kept = manifestsOf("killed.mp4");
    truncateSync(path(`killed.mp4.parts/${kept[0].replace("json", "part")}`), 1000);
    const { stderr } = await succeed(...render("killed.mp4"));
    expect(stderr).toContain(`Resuming: ${15 * (kept.length - 1)} of 120 frames`);
    expectSameFrames(path("killed.mp4"), path("whole.mp4"));
    expect(existsSync(path("killed.mp4.parts"))).toBe(false);
  });

  test("refuses a second render to its output, and after Ctrl-C its segments are not used for other options", async () => {
    const first = start(render("stopped.webm"));
    await waitForSegments("stopped.webm", 1);
    browserOf(first).kill("SIGSTOP");
    expect((await run(...render("stopped.webm", "--set", "palette=neon"))).stderr).toContain(
      "Another render is writing",
    );
    first.child.kill("SIGINT");
    expect((await first.finished).stderr).toMatch(/Stopped\. \d+ of 120 frames are kept/);
    const { stderr } = await succeed(...render("stopped.webm", "--quality", "30"));
    expect([/Resuming/.test(stderr), /not used/.test(stderr), existsSync(path("stopped.webm.parts"))]).toEqual([
      false,
      true,
      false,
    ]);
    expectComplete(path("stopped.webm"));
  });

  test("outlives a browser that dies and one that hangs", async () => {
    const command = start(render("crashed.mp4"), { env: { ESCAPEMENT_PATIENCE: "4" } });
    await waitForSegments("crashed.mp4", 1);
    browserOf(command).kill("SIGKILL");
    await command.printed("stderr", /died.*Starting it again/);
    await waitForSegments("crashed.mp4", manifestsOf("crashed.mp4").length + 1);
    browserOf(command).kill("SIGSTOP");
    expect(await command.finished).toMatchObject({ code: 0, stderr: expect.stringContaining("no sign of life") });
    expectSameFrames(path("crashed.mp4"), path("whole.mp4"));
  });
});

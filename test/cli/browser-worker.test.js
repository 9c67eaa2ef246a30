import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Failure } from "../../src/base/failure.ts";
import { BrowserWorker } from "../../src/cli/render/browser-worker.ts";

const SEGMENT = { first: 0, frames: 1 };
const LUMINANCES = new Uint8Array([1, 2]);

let warnings;
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, "error").mockImplementation((line) => warnings.push(line));
  vi.stubEnv("ESCAPEMENT_PATIENCE", "2");
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Renders one segment in a stand-in for the browser, which throws each of the errors in turn and then succeeds. */
async function renderDespite(errors, options) {
  const timeouts = [];
  const writers = [];
  const runner = {
    async runWithFallback(_task, _engine, handlers, signal) {
      const error = errors[timeouts.length];
      timeouts.push(handlers.timeoutSeconds);
      const { first } = await handlers.nextSegment();
      if (error) throw error;
      const closed = new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
      await handlers.onSegmentDone(first, LUMINANCES);
      return closed;
    },
  };
  const openWriter = async () => ({
    finish: async () => writers.push("finished"),
    cancel: async () => writers.push("cancelled"),
  });
  const worker = new BrowserWorker({}, runner, new AbortController().signal, options);
  const outcome = await worker.render(SEGMENT, openWriter).catch((error) => error);
  await worker.close();
  return { outcome, timeouts, writers };
}

test("only a timeout lengthens the next timeout, whatever the messages say", async () => {
  const errors = [
    new Failure("It gave no sign of life, and crashed.", { code: "browser-crashed" }),
    new Failure("Nothing came.", { code: "browser-timed-out" }),
    new Failure("The GPU is gone.", { code: "context-lost" }),
  ];
  expect(await renderDespite(errors)).toEqual({
    outcome: LUMINANCES,
    timeouts: [2, 2, 10, 10],
    writers: ["cancelled", "cancelled", "cancelled", "finished"],
  });
});

test("the warning before a restart has the whole reason and none of the remedy", async () => {
  await renderDespite([new Failure("It died. It may be a bug.", { code: "browser-crashed", remedy: "Buy memory." })]);
  expect(warnings).toEqual(["Warning: It died. It may be a bug. Starting it again."]);
});

test("a failure with no code is final, even if it reads like a crash", async () => {
  const error = new Failure("The browser died before the work was done (SIGKILL).");
  expect(await renderDespite([error])).toEqual({ outcome: error, timeouts: [2], writers: ["cancelled"] });
});

test("a segment gets four attempts, or one if its output cannot be taken back", async () => {
  const crashes = [1, 2, 3, 4].map((number) => new Failure(`Crash ${number}.`, { code: "browser-crashed" }));
  expect((await renderDespite(crashes)).outcome).toBe(crashes[3]);
  expect((await renderDespite(crashes, { mayRestart: false })).outcome).toBe(crashes[0]);
});

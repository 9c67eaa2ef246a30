import { expect, test, vi } from "vitest";
import { withCpuEngine } from "../../src/cli/cpu/engine.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { timelineOf } from "../support/timelines.js";

const exits = vi.hoisted(() => []);

// These are real threads, with a script that throws as it loads.
vi.mock("node:worker_threads", async (importOriginal) => {
  const { Worker } = await importOriginal();
  class BrokenWorker extends Worker {
    constructor() {
      super('throw new Error("The thread could not load.")', { eval: true });
      exits.push(new Promise((resolve) => this.on("exit", resolve)));
    }
  }
  return { Worker: BrokenWorker };
});

test("a thread that fails before it has a task fails the drawing, and not the process", async () => {
  const measuring = withCpuEngine(async (engine) => {
    await Promise.all(exits);
    return engine.measure(sceneAt(timelineOf({}), 0), { width: 4, height: 4 }, "count");
  });
  await expect(measuring).rejects.toThrow("The thread could not load.");
});

import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { TaskQueue } from "../../src/base/task-queue.ts";

test("a task starts only when the task before it has settled, and a failure rejects only its own promise", async () => {
  const queue = new TaskQueue();
  const log = [];
  const failing = queue.run(async () => {
    await setImmediate();
    log.push("first ends");
    throw new Error("refused");
  });
  const next = queue.run(async () => log.push("second starts"));
  await expect(failing).rejects.toThrow("refused");
  expect([await next, log]).toEqual([2, ["first ends", "second starts"]]);
});

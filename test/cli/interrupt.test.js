import { getEventListeners } from "node:events";
import { expect, test } from "vitest";
import { untilAborted, whileCatchingInterrupts } from "../../src/cli/interrupt.ts";

test("a wait that has ended leaves no listener on its signal", async () => {
  const { signal } = new AbortController();
  expect(await untilAborted(Promise.resolve(1), signal)).toBe(1);
  await expect(untilAborted(Promise.reject(new Error("Broken.")), signal)).rejects.toThrow("Broken.");
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("a wait ends with the signal's reason, though the work goes on", async () => {
  const controller = new AbortController();
  const waiting = untilAborted(new Promise(() => undefined), controller.signal);
  controller.abort(new Error("Stopped."));
  await expect(waiting).rejects.toThrow("Stopped.");
});

test("catching interrupts for one step removes its own listeners and no others", async () => {
  const other = () => undefined;
  process.on("SIGHUP", other);
  const before = process.listeners("SIGHUP");
  const during = await whileCatchingInterrupts(async () => process.listenerCount("SIGHUP"));
  const after = process.listeners("SIGHUP");
  process.off("SIGHUP", other);
  expect([during, after]).toEqual([before.length + 1, before]);
});

import { getEventListeners } from "node:events";
import { expect, test, vi } from "vitest";
import { Fullscreen } from "../../src/player/fullscreen.ts";

test("when its signal aborts, fullscreen removes its listeners and releases the wake lock", async () => {
  const lock = { release: vi.fn() };
  const document = new EventTarget();
  const element = { ownerDocument: document };
  document.defaultView = { navigator: { wakeLock: { request: async () => lock } } };
  const lifetime = new AbortController();
  new Fullscreen(element, lifetime.signal);
  document.fullscreenElement = element;
  document.dispatchEvent(new Event("fullscreenchange"));
  const listenerCounts = () =>
    ["fullscreenchange", "visibilitychange"].map((type) => getEventListeners(document, type).length);
  expect(listenerCounts()).toEqual([1, 1]);
  lifetime.abort();
  expect(listenerCounts()).toEqual([0, 0]);
  await vi.waitFor(() => expect(lock.release).toHaveBeenCalledOnce());
});

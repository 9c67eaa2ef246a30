import { expect, test, vi } from "vitest";
import { thumbnailOf } from "../../src/thumbnails/thumbnails.ts";

test("a worker that fails gives no thumbnail, holds up no other, and is replaced", async () => {
  const workers = [];
  class FakeWorker {
    isBroken = workers.push(this) === 1;
    terminate = vi.fn();
    postMessage({ scene }) {
      setTimeout(() => (this.isBroken ? this.onerror?.({}) : this.onmessage({ data: `zoom ${scene.zoom}` })));
    }
  }
  vi.stubGlobal("Worker", FakeWorker);
  const thumbnail = (zoom) => thumbnailOf({ zoom }, { width: 16, height: 9 });
  expect(await Promise.all([thumbnail(1), thumbnail(2)])).toEqual([undefined, "zoom 2"]);
  expect(await thumbnail(1)).toBe("zoom 1");
  expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 0]);
});

import { resolveObjectURL } from "node:buffer";
import { expect, test, vi } from "vitest";
import { download } from "../../src/ui/files.ts";

test("a download's object URL outlives the click, and is revoked later", () => {
  vi.useFakeTimers();
  const link = { append: vi.fn(), click: vi.fn() };
  vi.stubGlobal("document", { createElement: () => link });
  download(new Blob(["clip"]), "clip.mp4");
  vi.advanceTimersByTime(10_000);
  expect([link.click.mock.calls.length, link.download, resolveObjectURL(link.href)?.size]).toEqual([1, "clip.mp4", 4]);
  vi.runAllTimers();
  expect(resolveObjectURL(link.href)).toBeUndefined();
});

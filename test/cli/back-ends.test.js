import { existsSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { backEnds } from "../../src/cli/browser/flags.ts";

vi.mock("node:fs", () => ({ existsSync: vi.fn() }));
afterEach(() => vi.restoreAllMocks());

const NVIDIA_DRIVER = "/etc/vulkan/icd.d/nvidia_icd.json";
const angleOf = (flags) => /--use-angle=(\S+)/.exec(flags.join(" "))?.[1] ?? "default";

test.each([
  ["linux", [], ["gl-egl", "swiftshader"]],
  ["linux", ["/usr/share/vulkan/icd.d/radeon_icd.json"], ["gl-egl", "vulkan", "swiftshader"]],
  ["linux", [NVIDIA_DRIVER], ["gl-egl", "vulkan", "swiftshader"]],
  ["linux", [NVIDIA_DRIVER, "/dev/nvidiactl"], ["vulkan", "gl-egl", "swiftshader"]],
  ["win32", [], ["default", "swiftshader"]],
  ["darwin", [], ["default", "swiftshader"]],
])("%s with the files %j tries %j, and asks for the fast GPU", (platform, files, order) => {
  vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  existsSync.mockImplementation((path) => files.some((file) => file.startsWith(path)));
  const tried = backEnds("auto");
  expect(tried.map(angleOf)).toEqual(order);
  for (const flags of tried.slice(0, -1)) expect(flags).toContain("--force-high-performance-gpu");
});

import { defineConfig } from "vitest/config";

const BROWSER_TESTS = { setupFiles: "test/support/seed.js", testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.js",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/**/*.browser.test.js"],
          setupFiles: "test/support/seed.js",
          testTimeout: 30_000,
          maxWorkers: 2,
        },
      },
      // Starting browsers and compiling shaders use one core each, and tests often wait, so several files run at a time.
      {
        test: {
          ...BROWSER_TESTS,
          name: "browser",
          include: ["test/**/*.browser.test.js"],
          exclude: ["test/page/**"],
          maxWorkers: 3,
          sequence: { groupOrder: 1 },
        },
      },
      // These watch a page in real time, and need the cores to themselves.
      {
        test: {
          ...BROWSER_TESTS,
          name: "page",
          include: ["test/page/*.browser.test.js"],
          fileParallelism: false,
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});

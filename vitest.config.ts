import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const UNIT_TESTS = { setupFiles: "test/support/seed.js", testTimeout: 30_000, maxWorkers: 2 };

/** The unit tests that replace modules, timers or globals. Only these need a fresh process for each file. */
const MOCKING_FILES = readdirSync(new URL("test", import.meta.url), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.js") && !name.endsWith(".browser.test.js"))
  .map((name) => `test/${name.replaceAll("\\", "/")}`)
  .filter((path) => /\b(vi\.|globalThis)/.test(readFileSync(new URL(path, import.meta.url), "utf8")));

const BROWSER_TESTS = {
  globalSetup: "test/support/global-setup.js",
  setupFiles: "test/support/seed.js",
  testTimeout: 180_000,
  hookTimeout: 180_000,
};

/** These tests watch a page in real time, and need the cores to themselves. */
const REAL_TIME_FILES = "test/page/!(hostile|missing-apis|recording|no-webgl).browser.test.js";

/** These tests need npm's registry, and build the whole package again. `npm run test:install` runs them. */
const INSTALL_FILE = "test/build/install.browser.test.js";

/** The longest browser test files. Without timings from an earlier run, Vitest would start them by their size in bytes. */
const SLOW_FILES =
  /(delivery|still|sound|hostile|formulas|shader-variants|approximations|deep|reference|quality|resume|farm)\.browser/;

/** Starts the slow files first, so that no core is left idle while the last of them ends. */
class SlowFilesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW_FILES.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: SlowFilesFirst },
    projects: [
      {
        test: {
          ...UNIT_TESTS,
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/**/*.browser.test.js", ...MOCKING_FILES],
          // Importing the source again for each file would take longer than the tests do.
          isolate: false,
        },
      },
      { test: { ...UNIT_TESTS, name: "unit-mocks", include: MOCKING_FILES } },
      {
        test: {
          ...BROWSER_TESTS,
          name: "browser",
          include: ["test/**/*.browser.test.js"],
          exclude: [REAL_TIME_FILES, INSTALL_FILE],
          // Starting a browser or compiling a shader uses one core, and tests often wait, so several files run at a time.
          maxWorkers: 3,
          // A worker keeps its modules from file to file, and with them its browsers: see test/support/shared-browser.js.
          isolate: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        test: {
          ...BROWSER_TESTS,
          name: "page",
          include: [REAL_TIME_FILES],
          fileParallelism: false,
          sequence: { groupOrder: 2 },
        },
      },
      { test: { ...BROWSER_TESTS, name: "install", include: [INSTALL_FILE], sequence: { groupOrder: 3 } } },
    ],
  },
});

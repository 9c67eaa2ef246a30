import { defineConfig, type ViteUserConfig } from "vitest/config";
import { fontsAside, inlineWorkers, leanShaders, notePackages, writeNotices } from "./src/build/plugins.ts";

const BROWSER_TESTS = { setupFiles: "test/support/seed.js", testTimeout: 180_000, hookTimeout: 180_000 };

/** On a busy machine, the bundler would tell a newcomer which of its plugins were slow. */
const QUIET = { bundlerTimings: false };

/** The library, and the player that `pack` puts into a page. Each has its workers inside it. */
const selfContained = (name: "library" | "packed"): ViteUserConfig => ({
  publicDir: false,
  plugins: [notePackages(), inlineWorkers(), leanShaders(), name === "packed" && fontsAside(), writeNotices()],
  worker: { plugins: () => [notePackages(), leanShaders()] },
  build: {
    outDir: `dist/${name}`,
    rolldownOptions: { checks: QUIET },
    lib:
      name === "library"
        ? { entry: "src/library/index.ts", formats: ["es"], fileName: "index" }
        : { entry: "src/library/packed.ts", formats: ["iife"], name, fileName: () => "player.js" },
  },
});

const APP: ViteUserConfig = {
  plugins: [notePackages(), writeNotices()],
  base: "./",
  publicDir: false,
  worker: { format: "es", plugins: () => [notePackages()] },
  builder: {},
  environments: {
    client: {
      build: {
        outDir: "dist/page",
        chunkSizeWarningLimit: 1000,
        // Preloading needs a document, and the command's worker shares these chunks.
        modulePreload: false,
        rolldownOptions: {
          checks: QUIET,
          input: {
            index: "index.html",
            headless: "src/export/headless/main.ts",
            "headless-page": "src/export/headless/page.ts",
          },
          output: {
            entryFileNames: ({ name }) => (name.startsWith("headless") ? "[name].js" : "assets/[name]-[hash].js"),
          },
        },
      },
    },
    // The command. One bundle starts much faster than a few hundred modules.
    ssr: {
      resolve: process.env.VITEST
        ? {}
        : {
            noExternal: true,
            external: ["@puppeteer/browsers", "bullmq", "ioredis", "open", "tar-fs"],
            mainFields: ["module", "main"],
          },
      build: {
        outDir: "dist/cli",
        rolldownOptions: {
          checks: QUIET,
          input: { main: "src/cli/main.ts", thread: "src/cli/cpu/thread.ts" },
          output: { chunkFileNames: "[name].js" },
        },
      },
    },
  },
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
};

export default defineConfig(({ mode }) => (mode === "library" || mode === "packed" ? selfContained(mode) : APP));

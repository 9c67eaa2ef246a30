import { defineConfig, type UserConfig } from "vite";
import {
  fontsAside,
  inlineWorkers,
  leanShaders,
  notePackages,
  oggDecoderAside,
  unpackerAside,
  workersFromOwnScript,
  writeNotices,
} from "./src/build/plugins.ts";

/** Turns off the bundler's report of slow plugins, which a busy machine would show on a user's first run. */
const QUIET = { bundlerTimings: false };

/**
 * The first browsers with WebGL2 on every system can parse the pages, so that one which is too old to run them can say
 * so. Vite's default would leave Safari before 16.4 with a black page.
 */
const BROWSERS = ["safari15", "ios15", "chrome100", "firefox100"];

/** The build of the library, or of the player that `pack` puts into a page. Each is one file, with its workers inlined. */
const selfContained = (name: "library" | "packed"): UserConfig => ({
  publicDir: false,
  plugins: [
    notePackages(),
    leanShaders(),
    name === "packed"
      ? [workersFromOwnScript(), fontsAside(), oggDecoderAside(BROWSERS), unpackerAside(BROWSERS)]
      : inlineWorkers(),
    writeNotices(),
  ],
  worker: { plugins: () => [notePackages(), leanShaders()], rolldownOptions: { checks: QUIET } },
  build: {
    outDir: `dist/${name}`,
    target: BROWSERS,
    rolldownOptions: { checks: QUIET },
    lib:
      name === "library"
        ? { entry: "src/library/index.ts", formats: ["es"], fileName: "index" }
        : { entry: "src/library/packed-script.ts", formats: ["iife"], name, fileName: () => "player.js" },
  },
});

/** The build of the web app with the command's headless page (`client`), and of the command itself (`ssr`). */
const APP: UserConfig = {
  plugins: [notePackages(), writeNotices()],
  base: "./",
  publicDir: false,
  worker: {
    format: "es",
    plugins: () => [notePackages()],
    // WebKit runs a worker's entry a second time when a chunk imports it, so each worker is one file.
    rolldownOptions: { checks: QUIET, output: { codeSplitting: false } },
  },
  builder: {},
  // Workers are built with the top-level target.
  build: { target: BROWSERS },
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
    // One bundle starts much faster than a few hundred modules.
    ssr: {
      resolve: {
        noExternal: true,
        external: ["@puppeteer/browsers", "bullmq", "ioredis", "open", "tar-fs"],
        mainFields: ["module", "main"],
      },
      build: {
        outDir: "dist/cli",
        target: "node20",
        rolldownOptions: {
          checks: QUIET,
          input: { main: "src/cli/main.ts", thread: "src/cli/cpu/thread.ts" },
          output: { chunkFileNames: "[name].js" },
        },
      },
    },
  },
};

export default defineConfig(({ mode }) => (mode === "library" || mode === "packed" ? selfContained(mode) : APP));

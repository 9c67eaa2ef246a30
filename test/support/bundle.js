import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Bundles a module with everything that it imports, and returns the code. */
export async function bundle(entry, { forNode = false } = {}) {
  // Vite is slow to load, and most importers of this file need only ROOT.
  const { build } = await import("vite");
  const { output } = await build({
    root: ROOT,
    configFile: false,
    logLevel: "error",
    ssr: { noExternal: true, external: ["@puppeteer/browsers", "tar-fs"], resolve: { mainFields: ["module", "main"] } },
    build: {
      write: false,
      assetsInlineLimit: Infinity,
      ssr: forNode,
      minify: false,
      rolldownOptions: { input: entry, output: { codeSplitting: false } },
    },
  });
  return output[0].code;
}

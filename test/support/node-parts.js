// What scripts that run outside Vitest need of the source. They import it bundled.
export { backEnds, quietFlags } from "../../src/cli/browser/flags.ts";
export { locateBrowser } from "../../src/cli/browser/locate.ts";

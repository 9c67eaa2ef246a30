// What scripts that run outside Vitest need of the source. They import it bundled.
export { backEnds, quietFlags } from "../../src/cli/browser/flags.ts";
export { locateBrowser } from "../../src/cli/browser/locate.ts";
export { withCpuEngine } from "../../src/cli/cpu/engine.ts";
export { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
export { readTimeline } from "../../src/timeline/format/read.ts";

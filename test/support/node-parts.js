// The parts of src/ that the benchmarks need. Node cannot load TypeScript, so they import a bundle of this file.
export { backEnds, quietFlags } from "../../src/cli/browser/flags.ts";
export { locateBrowser } from "../../src/cli/browser/locate.ts";
export { withCpuEngine } from "../../src/cli/cpu/engine.ts";
export { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
export { readTimeline } from "../../src/timeline/format/read.ts";

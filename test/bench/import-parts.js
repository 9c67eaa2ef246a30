// The parts of src/ that the comparisons of imports need, for a bundle that Node can load.
export { renderBand } from "../../src/cpu/band-renderer.ts";
export { ShaderRunner } from "../../src/cpu/shader-runner.ts";
export { SHADER_FILES } from "../../src/shader/files.ts";
export { pointAt } from "../../src/values/camera.ts";
export { imported } from "../import/samples.js";

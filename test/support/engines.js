import { beforeAll } from "vitest";
import { renderBand } from "../../src/cpu/band-renderer.ts";
import { ShaderRunner } from "../../src/cpu/shader-runner.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";
import { mapLeaves } from "../../src/timeline/model/picture-tree.ts";
import { sharedScriptPage } from "./shared-browser.js";

const runner = new ShaderRunner(SHADER_FILES);
const onCpu = (job, size) =>
  renderBand(runner, {
    band: { ...size, firstRow: 0, rows: size.height },
    job,
  });

const cpuShot = (scene, samples) => ({ scene: { ...DEFAULT_SCENE, ...scene }, samples });

const CPU_LAB = {
  measure: (scene, size, kind) => Array.from(onCpu({ scene: { ...DEFAULT_SCENE, ...scene }, kind }, size)),
  draw: (scene, size, samples = 1) => Array.from(onCpu({ shots: cpuShot(scene, samples) }, size)),
  composite: (tree, size) => Array.from(onCpu({ shots: mapLeaves(tree, (scene) => cpuShot(scene, 1)) }, size)),
};

/**
 * Returns a function that calls a method of lab-page.js by its name, for the tests of the enclosing suite.
 * The "cpu" engine runs in this process, and has only the methods of CPU_LAB. `env` is the browser's extra environment,
 * and `hostile` a profile for hostile-gpu.js.
 */
export function openLab(engine, { env, hostile } = {}) {
  if (engine === "cpu") return (method, ...args) => CPU_LAB[method](...args);
  let page;
  beforeAll(async () => {
    page = await sharedScriptPage("test/support/lab-page.js", { engine, env, hostile });
  });
  // A picture crosses the DevTools protocol much faster as one string than as an array.
  const callInPage = async (method, args) => JSON.stringify({ result: await window.lab[method](...args) });
  return async (method, ...args) => JSON.parse(await page.evaluate(callInPage, method, args)).result;
}

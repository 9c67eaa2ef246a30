import { afterAll, beforeAll } from "vitest";
import { renderBand } from "../../src/cpu/band-renderer.ts";
import { ShaderRunner } from "../../src/cpu/shader-runner.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";
import { mapLeaves } from "../../src/timeline/model/picture-tree.ts";
import { openScript } from "./browser.js";
import { bundle } from "./bundle.js";
import { launch } from "./launch.js";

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

/** A function that calls a method of test/support/lab-page.js on an engine, for the tests of the enclosing suite. */
export function openLab(engine) {
  if (engine === "cpu") return (method, ...args) => CPU_LAB[method](...args);
  let [browser, page] = [];
  beforeAll(async () => {
    browser = await launch(engine);
    page = await openScript(browser, await bundle("test/support/lab-page.js"));
  });
  afterAll(() => browser?.close());
  return (method, ...args) => page.evaluate((name, rest) => window.lab[name](...rest), method, args);
}

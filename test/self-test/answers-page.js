// Works out the self-test's answers, for make-answers.js.
import { toBase64 } from "../../src/base/base64.ts";
import { renderBand } from "../../src/cpu/band-renderer.ts";
import { ShaderRunner } from "../../src/cpu/shader-runner.ts";
import { FAST_PATHS } from "../../src/gpu/gl/fast-paths.ts";
import { Gpu } from "../../src/gpu/gl/gpu.ts";
import { Renderer } from "../../src/gpu/renderer.ts";
import { effectsOf, readsNeighbors } from "../../src/scene/features.ts";
import { hasImageTrap } from "../../src/scene/image-trap.ts";
import { allCases, quickCases } from "../../src/self-test/cases.ts";
import { drawCase } from "../../src/self-test/run.ts";
import { signatureOf } from "../../src/self-test/signature.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";
import { joinsOf, leavesOf, topLeafOf } from "../../src/timeline/model/picture-tree.ts";
import { isLandscape } from "../../src/values/landscape.ts";

const cpu = new ShaderRunner(SHADER_FILES);
const plainRenderer = new Renderer(new Gpu(new OffscreenCanvas(1, 1), Object.keys(FAST_PATHS)));

const suitsCpu = ({ shots }) =>
  joinsOf(shots).every(({ blend }) => blend.type !== "wipe") &&
  leavesOf(shots).every(
    ({ scene }) =>
      scene.trails === 0 && !isLandscape(scene) && !hasImageTrap(scene) && !effectsOf(scene).some(readsNeighbors),
  );

/** An answer comes from the CPU engine's doubles. What that engine cannot draw comes from WebGL2 with no fast path. */
async function answersTo(cases) {
  const answers = {};
  for (const testCase of cases) {
    const { shots, name } = testCase;
    const { size } = topLeafOf(shots);
    const rgba = suitsCpu(testCase)
      ? renderBand(cpu, { job: { shots }, band: { ...size, firstRow: 0, rows: size.height } })
      : await drawCase(plainRenderer, testCase);
    answers[name] = toBase64(signatureOf(rgba, size));
  }
  return answers;
}

/** The contents of each file of answers, by its name. */
window.answers = async () => ({
  "quick-answers.json": await answersTo(quickCases()),
  "answers.json": await answersTo(allCases().slice(quickCases().length)),
});

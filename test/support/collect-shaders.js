// Lists the shaders that the renderer asks for. It runs in the lab's page, and compiles and draws nothing.
import { Gpu } from "../../src/gpu/gl/gpu.ts";
import { runPaced } from "../../src/gpu/gl/work.ts";
import { FlashLimiter } from "../../src/gpu/post/flash-limiter.ts";
import { Nv12Reader } from "../../src/gpu/read-back/nv12-reader.ts";
import { RgbaReader } from "../../src/gpu/read-back/rgba-reader.ts";
import { Renderer } from "../../src/gpu/renderer.ts";
import { cutOut } from "../../src/passes/cutout.ts";
import { DATA_KINDS } from "../../src/passes/iterate/field.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { allCases } from "../../src/self-test/cases.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { topLeafOf } from "../../src/timeline/model/picture-tree.ts";

/** The shaders of some timelines' texts, of the self-test's cases and of every output, with one lane and with four. */
export async function collectShaders(timelineTexts) {
  const gpu = new Gpu(new OffscreenCanvas(1, 1));
  const shaders = new Map();
  gpu.program = (shader) => shaders.set(JSON.stringify(shader), shader) && {};
  gpu.draw = () => undefined;

  for (const lanes of [1, 4]) {
    const renderer = new Renderer(gpu, { lanes, sharpens: lanes === 1 });
    const draw = (request) => runPaced(renderer.frame({ titles: [], ...request }), gpu);
    for (const text of timelineTexts) renderer.timelineShaders(readTimeline(text, "lab")).forEach(gpu.program);
    for (const { shots } of allCases()) {
      const { scene, size } = topLeafOf(shots);
      await draw({ shots, size });
      renderer.shots.sceneShaders(scene, size).forEach(gpu.program);
    }

    const scene = { ...DEFAULT_SCENE, bloom: 1 };
    const size = { width: 1920, height: 1080 };
    for (const kind of DATA_KINDS) await runPaced(renderer.shots.measure(scene, { width: 2, height: 2 }, kind), gpu);
    const blurred = { shots: { scene, size, samples: 8, subframes: Array(8).fill(scene), isAdaptive: true }, size };
    const pass = await draw(cutOut({ ...blurred, titles: [] }, "inside"));
    new Nv12Reader(gpu).read(pass);
    new RgbaReader(gpu).read(pass);
    new FlashLimiter(gpu).show(pass, size, 0, true);
  }
  gpu.dispose();
  return [...shaders.values()];
}

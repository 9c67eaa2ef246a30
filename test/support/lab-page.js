// The renderer's parts, for tests and benchmarks that reach below the command.
import { Gpu } from "../../src/render/gpu.ts";
import { Nv12Reader } from "../../src/render/nv12-reader.ts";
import { drawPicture, showPicture } from "../../src/render/picture.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { Target } from "../../src/render/target.ts";
import { runAtOnce, runPaced } from "../../src/render/work.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { readTimeline } from "../../src/timeline/read.ts";
import { sceneAt } from "../../src/timeline/scene-at.ts";

const gpu = new Gpu(new OffscreenCanvas(1, 1));
const bytes = new Target(gpu, gpu.gl.RGBA8);

function checked(result) {
  const error = gpu.gl.getError();
  if (error) throw new Error(`GL error ${error}`);
  return result;
}

window.lab = {
  gpu,
  Nv12Reader,
  Renderer,
  readTimeline,
  runAtOnce,
  runPaced,
  sceneAt,
  showPicture,

  async measure(scene, size, kind, options) {
    const work = new Renderer(gpu, options).measure({ ...DEFAULT_SCENE, ...scene }, size, kind);
    return checked(Array.from(await runPaced(work, gpu)));
  },

  /** RGBA bytes of the last scene, after one renderer has drawn them all in turn. */
  async draw(scenes, size, samples = 1, options = {}) {
    const renderer = new Renderer(gpu, options);
    for (const scene of [scenes].flat()) {
      const picture = await runPaced(renderer.render({ ...DEFAULT_SCENE, ...scene }, size, samples), gpu);
      drawPicture(gpu, picture, "rgba", bytes.shape(size));
    }
    return checked(Array.from(bytes.read(new Uint8Array(size.width * size.height * 4))));
  },
};

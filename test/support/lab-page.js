// The renderer's parts, for tests and benchmarks that reach below the command.

import { renderRequestsOf } from "../../src/export/plan/clip.ts";
import { Gpu } from "../../src/gpu/gl/gpu.ts";
import { Target } from "../../src/gpu/gl/target.ts";
import { runAtOnce, runPaced } from "../../src/gpu/gl/work.ts";
import { drawPass, showPass } from "../../src/gpu/iterate/deferred-pass.ts";
import { Renderer } from "../../src/gpu/renderer.ts";
import { ShotRenderer } from "../../src/gpu/shot-renderer.ts";
import { matteOf } from "../../src/passes/cutout.ts";
import { frameRequestOf, renderRequestOf } from "../../src/passes/render-request.ts";
import { zoomImageOf } from "../../src/passes/zoom/zoom-image.ts";
import { ZoomPlan } from "../../src/passes/zoom/zoom-plan.ts";
import { LiveTrails } from "../../src/player/render/live-trails.ts";
import { playedShots, realTimeFrameOf, renderRealTimeFrame } from "../../src/player/render/real-time-frame.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { ALL_ANSWERS } from "../../src/self-test/all-answers.ts";
import { allCases } from "../../src/self-test/cases.ts";
import { runSelfTest } from "../../src/self-test/run.ts";
import { compositionAt } from "../../src/timeline/evaluate/composition.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { mapLeaves, topLeafOf } from "../../src/timeline/model/picture-tree.ts";
import { loadTitleAssets } from "../../src/titles/assets.ts";
import { logPixelStep } from "../../src/values/camera.ts";
import { collectShaders } from "./collect-shaders.js";

const gpu = new Gpu(new OffscreenCanvas(1, 1));
const bytes = new Target(gpu, gpu.gl.RGBA8);

/** The row offsets are set only where a field is drawn in strips, and elsewhere 0 is right. `draw` sets the group. */
const OPTIONAL_UNIFORMS = ["firstRow", "savedRow", "attachmentGroup"];

// GL reads a uniform that was never set as 0, so a misspelt name would only show as a wrong picture.
const { draw } = Gpu.prototype;
Gpu.prototype.draw = function (program, surface, uniforms, ...rest) {
  const unset = Object.keys(program.uniformSetters).filter(
    (name) => !(name in uniforms || OPTIONAL_UNIFORMS.includes(name)),
  );
  if (unset.length > 0) throw new Error(`A draw gives no value for the uniforms ${unset.join(", ")}.`);
  draw.call(this, program, surface, uniforms, ...rest);
};

function checked(result) {
  const error = gpu.gl.getError();
  if (error) throw new Error(`GL error ${error}`);
  return result;
}

function bytesOf(picture) {
  drawPass(gpu, picture, "rgba", bytes.resize(picture.size));
  return bytes.read(new Uint8Array(picture.size.width * picture.size.height * 4));
}

/** A request for every sample of every pixel in its exact place. */
const exactRequest = (scene, size, samples) => ({
  scene: { ...DEFAULT_SCENE, ...scene },
  size,
  samples,
  isAdaptive: false,
});

window.lab = {
  collectShaders,
  exactRequest,
  frameRequestOf,
  ShotRenderer,
  bytesOf,
  gpu,
  compositionAt,
  renderRequestOf,
  loadTitleAssets,
  ZoomPlan,
  Renderer,
  readTimeline,
  runAtOnce,
  runPaced,
  sceneAt,
  showPass,

  async measure(scene, size, kind, options) {
    const work = new ShotRenderer(gpu, options).measure({ ...DEFAULT_SCENE, ...scene }, size, kind);
    return checked(Array.from(await runPaced(work, gpu)));
  },

  /** RGBA bytes of frames of a timeline as a recording makes them, and whether each was resampled. */
  async renderFrames(text, times, { files, ...options }) {
    const timeline = readTimeline(text, "lab");
    const { size, fps } = timeline;
    const renderer = new Renderer(gpu, options);
    const plan = renderRequestsOf({ size, fps, ...options });
    renderer.titleAssets = await loadTitleAssets(timeline, async ({ path }) => new Uint8Array(files[path]));
    const frames = [];
    for (const time of times) {
      const composition = compositionAt(timeline, time);
      const request = frameRequestOf(composition, size, (shot) => ({ ...plan(shot), tile: options.tile }));
      const work = renderer.frame(options.matte ? matteOf(request, options.matte) : request);
      frames.push({
        isResampled: topLeafOf(request.shots).sources !== undefined,
        bytes: Array.from(bytesOf(await runPaced(work, gpu))),
      });
    }
    return checked({ frames, zoomImagesKept: renderer.shots.zoomImages.ready.length });
  },

  /** RGBA bytes of the last of some real-time frames, each a time and a size. */
  playFrames(text, frames) {
    const timeline = readTimeline(text, "lab");
    const renderer = new Renderer(gpu);
    const trails = new LiveTrails();
    const pictures = frames.map(([time, size]) => {
      const composition = compositionAt(timeline, time);
      const frame = realTimeFrameOf(composition, size, () => undefined);
      return bytesOf(renderRealTimeFrame(renderer, frame, size, size, trails.follow(composition, time)));
    });
    return checked(Array.from(pictures.at(-1)));
  },

  /** RGB bytes of a picture, after each square of `factor` pixels has been averaged in linear light. */
  async downsampled(scene, size, samples, factor) {
    const picture = await runPaced(new ShotRenderer(gpu).render(exactRequest(scene, size, samples)), gpu);
    const rgba = bytesOf(picture);
    const light = Float32Array.from({ length: 256 }, (_, byte) => (byte / 255) ** 2.2 / factor ** 2);
    const sums = new Float32Array((3 * size.width * size.height) / factor ** 2);
    for (let pixel = 0; pixel < size.width * size.height; pixel++) {
      const cell =
        Math.floor(pixel / size.width / factor) * (size.width / factor) + Math.floor((pixel % size.width) / factor);
      for (let channel = 0; channel < 3; channel++) sums[3 * cell + channel] += light[rgba[4 * pixel + channel]];
    }
    return checked(Array.from(sums, (sum) => 255 * sum ** (1 / 2.2)));
  },

  /** RGBA bytes of a scene, drawn as `request` says. */
  async render(scene, request, options) {
    const work = new ShotRenderer(gpu, options).render({ ...request, scene: { ...DEFAULT_SCENE, ...scene } });
    return checked(Array.from(bytesOf(await runPaced(work, gpu))));
  },

  /** RGBA bytes of a view from a zoom image that has a sample at the middle of each pixel. One renderer computes it twice. */
  async zoomImage(fields, size) {
    const scene = { ...DEFAULT_SCENE, ...fields };
    const renderer = new ShotRenderer(gpu);
    const pictures = [];
    for (let turn = 0; turn < 2; turn++) {
      const outer = zoomImageOf(scene, scene.center, size, logPixelStep(scene, size));
      const work = renderer.render({ scene, size, samples: 1, sources: { outer, blend: 0, taps: 1 } });
      pictures.push(Array.from(bytesOf(await runPaced(work, gpu))));
    }
    return checked(pictures);
  },

  /** RGBA bytes of a tree whose leaves are scenes, or of one tile of that picture. */
  async composite(tree, size, tile) {
    const shots = mapLeaves(tree, (scene) => ({ ...exactRequest(scene, size, 1), tile }));
    return checked(Array.from(bytesOf(await runPaced(new Renderer(gpu).frame({ shots, titles: [], size }), gpu))));
  },

  /** The self-test's report on the cases with these names, or on all. */
  selfTest(names) {
    const cases = allCases().filter(({ name }) => names?.includes(name) ?? true);
    return runSelfTest(new OffscreenCanvas(1, 1), cases, ALL_ANSWERS);
  },

  /** What a shader writes to one pixel. */
  probe({ shader, uniforms }) {
    const target = new Target(gpu, gpu.gl.RGBA32F).resize({ width: 1, height: 1 });
    gpu.draw(gpu.program(shader), target, { ...uniforms, notFinite: Infinity });
    return checked(Array.from(target.read(new Float32Array(4))));
  },

  /** Programs that a fresh context links for a hundred frames of a timeline, after `prepare`. */
  async compilesWhilePlaying(text) {
    const timeline = readTimeline(text, "lab");
    const own = new Gpu(new OffscreenCanvas(1, 1));
    const renderer = new Renderer(own);
    renderer.prepare(timeline);
    let links = 0;
    const link = own.gl.linkProgram.bind(own.gl);
    own.gl.linkProgram = (program) => {
      links++;
      link(program);
    };
    for (let frame = 0; frame <= 100; frame++) {
      const composition = compositionAt(timeline, (timeline.duration * frame) / 100);
      const size = { width: 4, height: 4 };
      const shots = mapLeaves(playedShots(composition), (shot) => renderRequestOf(shot, size, 1 + (frame % 2)));
      showPass(own, await runPaced(renderer.frame({ shots, titles: composition.titles, size }), own));
    }
    own.dispose();
    return links;
  },

  /** RGBA bytes of the last scene, after one renderer has drawn them all in turn. */
  async draw(scenes, size, samples = 1, options = {}) {
    const renderer = new ShotRenderer(gpu, options);
    for (const scene of [scenes].flat()) {
      const picture = await runPaced(renderer.render(exactRequest(scene, size, samples)), gpu);
      drawPass(gpu, picture, "rgba", bytes.resize(size));
    }
    return checked(Array.from(bytes.read(new Uint8Array(size.width * size.height * 4))));
  },
};

// Both contenders begin with nothing cached, work out the same reference orbit, and end with every pixel done.
import { createProgramInfo } from "twgl.js";
import { formulaOf } from "../../src/expression/formula.ts";
import { Target } from "../../src/gpu/gl/target.ts";
import { drawPass } from "../../src/gpu/iterate/deferred-pass.ts";
import { add } from "../../src/math/exact.ts";
import { ExactOrbit } from "../../src/orbit/exact-orbit.ts";
import { exponentOf, inUnits } from "../../src/orbit/family-step.ts";
import { referenceRequest } from "../../src/passes/iterate/deep-uniforms.ts";
import { logPixelStep } from "../../src/values/camera.ts";
import "../support/lab-page.js";
import fragment from "./plain-deep.glsl?raw";
import { VERTEX } from "./plain-page.js";

const { gpu, ShotRenderer, readTimeline, runPaced } = window.lab;
const renderer = new ShotRenderer(gpu);
const bytes = new Target(gpu, gpu.gl.RGBA8);
const counts = new Target(gpu, gpu.gl.RGBA32F);
const programs = [fragment, fragment.replace("\n", "\n#define WIDE\n")].map((text) =>
  createProgramInfo(gpu.gl, [VERTEX, text]),
);
const BAND = 64;
let rounds = 0;

function timed(draw) {
  return async (text) => {
    const { scene, size } = readTimeline(text, "bench");
    // A move of far less than a pixel, so that no orbit is at hand.
    const nudge = `${++rounds}e${Math.floor(logPixelStep(scene, size)) - 9}`;
    const began = performance.now();
    await draw({ ...scene, center: [add(scene.center[0], nudge), scene.center[1]] }, size);
    gpu.finish();
    return (performance.now() - began) / 1000;
  };
}

function plain(scene, size) {
  const { spec, log2Radius, limit } = referenceRequest(scene, size, formulaOf(scene.formula).families, [], "floats");
  const orbit = new ExactOrbit(spec);
  const lastIndex = orbit.lastIndexFor(log2Radius, limit);
  const log2Step = logPixelStep(scene, size) * Math.log2(10);
  const needsFloatexp = log2Step < -100;
  const texels = new Float32Array(4 * 4096 * Math.ceil((lastIndex + 1) / 4096));
  for (let index = 0; index <= lastIndex; index++) {
    const unit = needsFloatexp ? exponentOf(orbit.point(index)) : 0;
    texels.set([...inUnits(orbit.point(index), unit), unit], 4 * index);
  }
  const uniforms = {
    points: { width: 4096, texels, isTable: true },
    lastIndex,
    iterations: scene.iterations,
    middle: [size.width / 2, size.height / 2],
    pixelMantissa: 2 ** (log2Step - Math.floor(log2Step)),
    pixelExponent: Math.floor(log2Step),
    bailoutSquared: scene.bailout ** 2,
  };
  for (let row = 0; row < size.height; row += BAND) {
    gpu.draw(programs[Number(needsFloatexp)], counts.resize(size), uniforms, [row, Math.min(BAND, size.height - row)]);
    gpu.finish();
  }
}

window.deep = {
  ours: timed(async (scene, size) =>
    drawPass(
      gpu,
      await runPaced(renderer.render(window.lab.exactRequest(scene, size, 1)), gpu),
      "rgba",
      bytes.resize(size),
    ),
  ),
  plain: timed(plain),

  /** The share of pixels for which the yardstick's last picture has our count. */
  async agreement(text) {
    const { scene, size } = readTimeline(text, "bench");
    const theirs = counts.read(new Float32Array(size.width * size.height * 4));
    const ours = await runPaced(renderer.measure(scene, size, "count"), gpu);
    return ours.filter((count, pixel) => count === theirs[4 * pixel]).length / ours.length;
  },
};

// In a deep view, neighbouring pixels keep together for most of their orbits. So one orbit by perturbation stands for a
// block of pixels for as long as they lie on a parabola through it. By then they are usually far enough apart for plain
// floats, in which each pixel is finished. What is left, mostly round minibrots, is iterated by perturbation pixel by pixel.

import type { ProgramInfo } from "twgl.js";
import { formulaOf } from "../../expression/formula.ts";
import { isWarped } from "../../features/warps.ts";
import type { Size } from "../../math/geometry.ts";
import { isConformal } from "../../orbit/bla.ts";
import { attachmentCount, attachmentSize, fieldLayout, type Lanes, repackShader } from "../../passes/iterate/field.ts";
import { BLOCK_SIDE, hasShortEscape, kernelFor } from "../../passes/iterate/kernel.ts";
import { kernelUniforms } from "../../passes/iterate/kernel-uniforms.ts";
import { allow, statisticsOf } from "../../passes/iterate/statistics.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import { deepFamily } from "../../scene/precision.ts";
import { UNSOLVED } from "../../shader/sentinel-counts.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { logPixelStep, turnToPlane } from "../../values/camera.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { Field, IteratePass } from "../iterate/iterate-pass.ts";
import { SampleMask } from "../iterate/sample-mask.ts";

/** The most by which z′ may change from a block's middle to its corner. The parabola is then off by about 1/20 of a pixel. */
const MOST_BEND = 0.2;
/** A block's orbit ends at this radius, while all of its pixels are well within the bailout. */
const BLOCK_BAILOUT = 4;
/** The steps that a pixel may take in plain floats. They bound the length of a draw. */
const MOST_STEPS = 4096;

/** Whether a view can be computed by blocks. Where a formula folds, pixels do not stay on a parabola. */
export function suitsBlocks(scene: Scene, size: Size): boolean {
  const family = deepFamily(scene, size, "floats");
  if (!family || !isConformal(family)) return false;
  return hasShortEscape(scene) && allow(statisticsOf(scene), "blocks") && !isWarped(scene);
}

const unsolvedShader = (lanes: Lanes): Shader => ({
  files: ["sampling/unsolved.glsl"],
  defines: { LANES: 1, FIELD_LANES: lanes },
});

function finishingUniforms(scene: Scene, size: Size): Uniforms {
  const isJulia = scene.mode === "julia";
  const usual = kernelUniforms(scene, size, [0, 0], "picture");
  return {
    ...usual,
    // Tangents are for one pixel, as the blocks' are.
    log2PixelStep: 0,
    cPerPixel: [10 ** logPixelStep(scene, size), 0],
    pixelAxes: [...turnToPlane(scene, [1, 0]), ...turnToPlane(scene, [0, 1])],
    // A pixel is now far wider than the view's own. A Julia set of z² + c has a trap that is exact at any width.
    ...(!(isJulia && formulaOf(scene.formula).family?.power === 2) && { settledNorm: 1e-13 }),
    firstRow: 0,
    lastCount: iterationLimit(scene),
    maxFloatSteps: MOST_STEPS,
  };
}

/** Computes the field of a deep view by blocks. Samples move by a small part of a pixel, so it is for zoom images only. */
export class BlockPass {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #blocks: Target;
  readonly #leftovers: Target;
  readonly #mask: SampleMask;
  readonly #used = new WeakSet<ProgramInfo>();

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
    this.#blocks = new Target(gpu, gpu.gl.RGBA32F);
    this.#leftovers = new Target(gpu, gpu.gl.RGBA32F);
    this.#mask = new SampleMask(gpu);
  }

  lanesFor(scene: Scene): Lanes {
    return this.#iterate.lanesFor(fieldLayout(scene).channels.length);
  }

  shadersOf(scene: Scene, size: Size): Shader[] {
    const lanes = this.lanesFor(scene);
    return [
      kernelFor(scene, size, "picture", "floats", "blocks").shader(1, true),
      kernelFor(scene, size, "picture", "floats", "from-blocks").shader(lanes, false),
      unsolvedShader(lanes),
      repackShader(scene, 1, lanes),
    ];
  }

  /** `target` has the field's shape already. */
  *runInto(target: Target, scene: Scene, size: Size): Work<Field> {
    const gpu = this.#gpu;
    const lanes = this.lanesFor(scene);
    yield* this.#iterateBlocks(scene, size);

    const kernel = kernelFor(scene, size, "picture", "floats", "from-blocks");
    const program = gpu.program(kernel.shader(lanes, false));
    const uniforms = { ...finishingUniforms(scene, size), blocks: this.#blocks.textures };
    const stepsPerRow = Math.min(MOST_STEPS, iterationLimit(scene)) * kernel.stepCost * target.size.width * lanes;
    yield* this.#iterate.inBands(program, [0, target.size.height], stepsPerRow, (band) =>
      gpu.draw(program, target, uniforms, band),
    );

    // The first image needs the exact kernel in any case, so that it is not compiled in mid-show.
    const isFirst = !this.#used.has(program);
    this.#used.add(program);
    if (isFirst || (yield* this.#iterate.hasCount(target, lanes, UNSOLVED)))
      yield* this.#solveRest(target, scene, size);
    return { size, lanes, target };
  }

  *#solveRest(target: Target, scene: Scene, size: Size): Work {
    const gpu = this.#gpu;
    const lanes = this.lanesFor(scene);
    const mask = this.#mask.mark(unsolvedShader(lanes), { field: [target.texture] }, attachmentSize(size, 4));
    const kernel = kernelFor(scene, size, "picture", "floats");
    const rest = this.#leftovers.reserve(size, attachmentCount(kernel.channels, 1));
    yield* this.#iterate.runKernel(rest, kernel, { scene, size, jitter: [0, 0], use: "picture", mask });
    gpu.draw(gpu.program(repackShader(scene, 1, lanes)), mask.surfaceFor(target, lanes), { field: rest.textures });
  }

  *#iterateBlocks(scene: Scene, size: Size): Work {
    const kernel = kernelFor(scene, size, "picture", "floats", "blocks");
    const blocks = { width: Math.ceil(size.width / BLOCK_SIDE), height: Math.ceil(size.height / BLOCK_SIDE) };
    const toCorner = Math.SQRT1_2 * (BLOCK_SIDE - 1);
    this.#blocks.reserve(blocks, attachmentCount(kernel.channels, 1));
    yield* this.#iterate.runKernel(
      this.#blocks,
      kernel,
      { scene, size, jitter: [0, 0], use: "picture" },
      {
        bailoutSquared: BLOCK_BAILOUT ** 2,
        maxBendNorm: (MOST_BEND / toCorner) ** 2,
      },
    );
  }
}

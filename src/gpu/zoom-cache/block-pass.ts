// In a deep view, neighbouring pixels stay close together for most of their orbits. So one perturbed orbit stands for a
// block of pixels for as long as a second-order Taylor series describes them. By then the pixels are usually far enough
// apart for plain floats, in which each is finished. The unsolved pixels, mostly round minibrots, get a perturbed orbit
// each.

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
import { isLandscape } from "../../values/landscape.ts";
import { isProjected } from "../../values/projection.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { Field, IteratePass } from "../iterate/iterate-pass.ts";
import { SampleMask } from "../iterate/sample-mask.ts";

/**
 * The largest relative change of z′ from a block's middle to its corner. The series is then off by about 1/20 of a
 * pixel.
 */
const MAX_BEND = 0.2;
/** A block's orbit ends at this radius, while all of its pixels are well within the bailout. */
const BLOCK_BAILOUT = 4;
/** The most iterations that a pixel may take in plain floats, which bounds the duration of a draw. */
const MAX_FLOAT_STEPS = 4096;

/** Whether a view can be computed by blocks. A formula that folds or conjugates has no complex Taylor series. */
export function suitsBlocks(scene: Scene, size: Size): boolean {
  const families = deepFamily(scene, size, "floats");
  if (!families || !isConformal(families)) return false;
  const isEvenlySpaced = !isWarped(scene) && !isProjected(scene) && !isLandscape(scene);
  return isEvenlySpaced && hasShortEscape(scene) && allow(statisticsOf(scene), "blocks");
}

const unsolvedShader = (lanes: Lanes): Shader => ({
  files: ["sampling/unsolved.glsl"],
  defines: { LANES: 1, FIELD_LANES: lanes },
});

/** The uniforms of glsl/iterate/from-blocks.glsl, which finishes each pixel in plain floats. */
function finishingUniforms(scene: Scene, size: Size): Uniforms {
  const isQuadraticJulia = scene.mode === "julia" && formulaOf(scene.formula).family?.power === 2;
  const plainUniforms = kernelUniforms(scene, size, [0, 0], "picture");
  return {
    ...plainUniforms,
    // Tangents are derivatives per pixel, as those of the blocks are.
    log2PixelStep: 0,
    cPerPixel: [10 ** logPixelStep(scene, size), 0],
    pixelAxes: [...turnToPlane(scene, [1, 0]), ...turnToPlane(scene, [0, 1])],
    // The usual tolerance for cycles follows the view's pixel size, but by now the pixels have spread far wider. A
    // Julia set of z² + c uses its attracting disc, which is exact at any spacing.
    ...(!isQuadraticJulia && { settledNorm: 1e-13 }),
    firstRow: 0,
    lastCount: iterationLimit(scene),
    maxFloatSteps: MAX_FLOAT_STEPS,
  };
}

/**
 * Computes the field of a deep view by blocks. That moves samples by a small part of a pixel, so only zoom images use
 * it.
 */
export class BlockPass {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #blocks: Target;
  readonly #unsolvedField: Target;
  readonly #mask: SampleMask;
  readonly #usedPrograms = new WeakSet<ProgramInfo>();

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
    this.#blocks = new Target(gpu, gpu.gl.RGBA32F);
    this.#unsolvedField = new Target(gpu, gpu.gl.RGBA32F);
    this.#mask = new SampleMask(gpu);
  }

  lanesFor(scene: Scene): Lanes {
    return this.#iterate.lanesFor(fieldLayout(scene).channels.length);
  }

  /** The shaders that `runInto` needs, besides the scene's own perturbation kernel. */
  sceneShaders(scene: Scene, size: Size): Shader[] {
    const lanes = this.lanesFor(scene);
    return [
      kernelFor(scene, size, "picture", "floats", "blocks").shader(1, true),
      kernelFor(scene, size, "picture", "floats", "from-blocks").shader(lanes, false),
      unsolvedShader(lanes),
      repackShader(scene, 1, lanes),
    ];
  }

  /** Computes a view's field into `target`, which must already have the field's size and formats. */
  *runInto(target: Target, scene: Scene, size: Size): Work<Field> {
    const gpu = this.#gpu;
    const lanes = this.lanesFor(scene);
    yield* this.#iterateBlocks(scene, size);

    const kernel = kernelFor(scene, size, "picture", "floats", "from-blocks");
    const program = gpu.program(kernel.shader(lanes, false));
    const uniforms = { ...finishingUniforms(scene, size), blocks: this.#blocks.textures };
    const stepsPerTexel = Math.min(MAX_FLOAT_STEPS, iterationLimit(scene)) * kernel.stepCost * lanes;
    const area = { rows: [0, target.size.height], columns: [0, target.size.width], stepsPerTexel } as const;
    yield* this.#iterate.inBands(program, area, (...band) => gpu.draw(program, target, uniforms, ...band));

    // The first image always runs the per-pixel kernel, so that the driver does not compile it in the middle of a show.
    const isFirst = !this.#usedPrograms.has(program);
    this.#usedPrograms.add(program);
    if (isFirst || (yield* this.#iterate.hasCount(target, lanes, UNSOLVED)))
      yield* this.#iterateUnsolved(target, scene, size);
    return { size, lanes, target };
  }

  /** Iterates each pixel of `target` that is marked UNSOLVED by perturbation, and overwrites it. */
  *#iterateUnsolved(target: Target, scene: Scene, size: Size): Work {
    const gpu = this.#gpu;
    const lanes = this.lanesFor(scene);
    const mask = this.#mask.mark(unsolvedShader(lanes), { field: [target.texture] }, attachmentSize(size, 4));
    const kernel = kernelFor(scene, size, "picture", "floats");
    const unsolved = this.#unsolvedField.reserve(size, attachmentCount(kernel.channels, 1));
    yield* this.#iterate.runKernel(unsolved, kernel, { scene, size, jitter: [0, 0], use: "picture", mask });
    gpu.draw(gpu.program(repackShader(scene, 1, lanes)), mask.surfaceFor(target, lanes), { field: unsolved.textures });
  }

  /** Iterates one perturbed orbit for each block, until the series fails or the block is about to escape. */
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
        maxBendNorm: (MAX_BEND / toCorner) ** 2,
      },
    );
  }
}

import type { ProgramInfo } from "twgl.js";
import type { Size, Tile, Vector } from "../../math/geometry.ts";
import { attachmentCount, attachmentSize, type FieldUse, fractalKey, type Lanes } from "../../passes/iterate/field.ts";
import { BATCH_STEPS, type Kernel, kernelFor } from "../../passes/iterate/kernel.ts";
import { kernelUniforms } from "../../passes/iterate/kernel-uniforms.ts";
import { type ReferenceSource, referenceOnThisThread } from "../../passes/iterate/references.ts";
import { fieldGroupsOf } from "../../scene/field-groups.ts";
import { hasImageTrap } from "../../scene/image-trap.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import { deepFamily } from "../../scene/precision.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { cameraOf } from "../../values/camera.ts";
import { type DrawBand, inBands, type KernelArea } from "../gl/bands.ts";
import { type DrawBudget, fixedDrawBudget, MAX_DRAW_STEPS } from "../gl/draw-budget.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import { awaited, type Work } from "../gl/work.ts";
import { type KernelPlan, KernelRunner, probeShader } from "./kernel-runner.ts";
import type { SampleMask } from "./sample-mask.ts";

export interface IterateOptions {
  /** The points that one fragment iterates. The default is 4 on llvmpipe, where that is faster, and 1 elsewhere. */
  readonly lanes?: Lanes;
  /** The most steps for one pixel in one draw. llvmpipe silently ends a shader's loops after 65,535 turns. */
  readonly chunkSteps?: number;
  /**
   * The most loop turns for one pixel in one draw of a deep zoom. llvmpipe adds up the turns of 16 pixels toward its
   * limit.
   */
  readonly chunkTurns?: number;
  /** The most steps in one draw, summed over its pixels. It is ignored if `drawBudget` is given. */
  readonly drawSteps?: number;
  readonly drawBudget?: DrawBudget;
  /** The number of texels whose orbits are saved at a time, between chunks. */
  readonly stripTexels?: number;
  /** The source of reference orbits. By default they are computed on this thread. */
  readonly references?: ReferenceSource;
}

export interface FieldRequest {
  readonly scene: Scene;
  readonly size: Size;
  /** The samples' offset from the pixel centres, in pixels. */
  readonly jitter: Vector;
  readonly use: FieldUse;
  /** The number of fields whose samples will be averaged in each pixel, which an image trap's filter follows. */
  readonly samples?: number;
  readonly tile?: Tile | undefined;
  /** Only the pixels in this mask are computed. The other pixels keep their old values. */
  readonly mask?: SampleMask | undefined;
}

/** The iterate pass's output, which the shade pass reads. `fieldLayout` says what its channels hold. */
export interface Field {
  readonly size: Size;
  readonly lanes: Lanes;
  readonly target: Target;
}

const CHUNK_STEPS = 1024 * BATCH_STEPS;
const CHUNK_TURNS = 2000;

/** Whether one of a scene's fields takes several rounds of draws, and so cannot be had within one animation frame. */
export function needsManyDraws(scene: Scene, size: Size): boolean {
  return fieldGroupsOf(scene).some(
    (group) => iterationLimit(group) > CHUNK_STEPS || deepFamily(group, size, "floats") !== undefined,
  );
}

/** The iterate pass: computes fields, in draws of bounded length. */
export class IteratePass {
  readonly lanes: Lanes;
  readonly #gpu: Gpu;
  readonly #chunkSteps: number;
  readonly #chunkTurns: number;
  readonly #references: ReferenceSource;
  readonly #drawBudget: DrawBudget;
  readonly #runner: KernelRunner;
  readonly #target: Target;
  #latest: { readonly key: string; readonly field: Field } | undefined;

  constructor(gpu: Gpu, options: IterateOptions) {
    this.#gpu = gpu;
    this.lanes = options.lanes ?? (gpu.name.includes("llvmpipe") && gpu.allows("lanes") ? 4 : 1);
    this.#chunkSteps = options.chunkSteps ?? CHUNK_STEPS;
    this.#chunkTurns = options.chunkTurns ?? CHUNK_TURNS;
    this.#references = options.references ?? referenceOnThisThread;
    this.#drawBudget = options.drawBudget ?? fixedDrawBudget(options.drawSteps ?? MAX_DRAW_STEPS);
    this.#runner = new KernelRunner(gpu, this.#drawBudget, options.stripTexels);
    this.#target = new Target(gpu, gpu.gl.RGBA32F);
  }

  /** The programs that computing a scene's field needs, and the number of lanes that the field has. */
  requirementsOf(scene: Scene, size: Size): { shaders: Shader[]; lanes: Lanes } {
    const { lanes, chunk, shader } = this.#plan(kernelFor(scene, size, "picture", "floats"), iterationLimit(scene));
    return { shaders: [shader, ...(chunk ? [probeShader(lanes)] : [])], lanes };
  }

  /** Whether a scene needs no perturbation, and a single draw can take each of its orbits to the end. */
  takesOneDraw(scene: Scene, size: Size): boolean {
    return iterationLimit(scene) <= this.#chunkSteps && deepFamily(scene, size, "floats") === undefined;
  }

  /** Splits a kernel that the caller draws itself into bands of rows, under this pass's draw budget. */
  inBands(program: ProgramInfo, area: KernelArea, draw: DrawBand): Work {
    return inBands(this.#drawBudget, program, area, draw);
  }

  /**
   * Computes a field, which stays valid until the next call. A request that differs from the last only in its colours
   * reuses the last field.
   */
  *run(request: FieldRequest): Work<Field> {
    const { scene, size, jitter, use, mask, tile } = request;
    const picture = hasImageTrap(scene) && [this.#gpu.trapTextures.revision, request.samples];
    const key = JSON.stringify([fractalKey(scene, use), cameraOf(scene), size, jitter, tile, picture]);
    if (this.#latest?.key === key) return this.#latest.field;
    this.#latest = undefined;
    const field = yield* this.runInto(this.#target, request);
    this.#latest = mask ? undefined : { key, field };
    return field;
  }

  /**
   * Computes a field into the caller's target. `formats` gives each attachment a format in place of the target's own.
   */
  *runInto(target: Target, request: FieldRequest, formats?: readonly GLenum[]): Work<Field> {
    const { scene, size, use, tile } = request;
    const kernel = kernelFor(scene, size, use, "floats");
    const { lanes } = this.#plan(kernel, iterationLimit(scene));
    const fieldSize = tile?.size ?? size;
    target.resize(attachmentSize(fieldSize, lanes), formats ?? attachmentCount(kernel.channels, lanes));
    yield* this.runKernel(target, kernel, request);
    return { size: fieldSize, lanes, target };
  }

  /**
   * Runs a kernel over a target that already has its size and attachments. `overrides` replace the scene's own
   * uniforms.
   */
  *runKernel(target: Target, kernel: Kernel, request: FieldRequest, overrides: Uniforms = {}): Work {
    const { scene, size, jitter, use, mask, tile } = request;
    const reference = kernel.deepRequest && (yield* awaited(this.#references(kernel.deepRequest())));
    const [left, top] = tile?.corner ?? [0, 0];
    const uniforms = kernelUniforms(scene, size, [left + jitter[0], top + jitter[1]], use, reference);
    const plan = this.#plan(kernel, iterationLimit(scene));
    const picture =
      use === "picture" && (yield* awaited(this.#gpu.trapTextures.uniformsFor(scene, size, request.samples ?? 1)));
    yield* this.#runner.run({ ...plan, mask }, { ...uniforms, ...picture, ...overrides }, target);
  }

  /** Whether any pixel of a field has this count. */
  hasCount(field: Target, lanes: Lanes, count: number): Work<boolean> {
    return this.#runner.hasCount(field, lanes, count);
  }

  /**
   * The lanes for a kernel that writes this many channels: the preferred number, or 1 if that would need more
   * attachments than this GPU has.
   */
  lanesFor(channels: number): Lanes {
    return attachmentCount(channels, this.lanes) <= this.#gpu.maxAttachments ? this.lanes : 1;
  }

  #plan(kernel: Kernel, limit: number): KernelPlan {
    const steps = kernel.roundSteps * Math.max(Math.floor(this.#chunkSteps / kernel.roundSteps), 1);
    const plainChunk = limit > this.#chunkSteps ? { steps } : undefined;
    const chunk = kernel.deepRequest ? { turns: this.#chunkTurns } : plainChunk;
    const channels = chunk ? kernel.savedChannels : kernel.channels;
    const lanes = kernel.deepRequest ? 1 : this.lanesFor(channels);
    return { kernel, shader: kernel.shader(lanes, chunk !== undefined), lanes, limit, chunk };
  }
}

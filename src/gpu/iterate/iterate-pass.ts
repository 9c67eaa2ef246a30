import type { ProgramInfo } from "twgl.js";
import type { Size, Span, Tile, Vector } from "../../math/geometry.ts";
import { attachmentCount, attachmentSize, type FieldUse, fractalKey, type Lanes } from "../../passes/iterate/field.ts";
import { BATCH_STEPS, type Kernel, kernelFor } from "../../passes/iterate/kernel.ts";
import { kernelUniforms } from "../../passes/iterate/kernel-uniforms.ts";
import { type ReferenceSource, referenceOnThisThread } from "../../passes/iterate/references.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import { deepFamily } from "../../scene/precision.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { cameraOf } from "../../values/camera.ts";
import { type DrawBudget, fixedDrawBudget, MAX_DRAW_STEPS } from "../gl/draw-budget.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import { awaited, type Work } from "../gl/work.ts";
import { KernelRunner, probeShader, type Run } from "./kernel-runner.ts";
import type { SampleMask } from "./sample-mask.ts";

export interface IterateOptions {
  /** By default 4 on llvmpipe, where it is faster, and 1 elsewhere. */
  readonly lanes?: Lanes;
  /** Most steps for one pixel in one draw. llvmpipe silently ends a shader's loops after 65,535 turns. */
  readonly chunkSteps?: number;
  /** Most loop turns for one pixel in one draw of a deep zoom. llvmpipe counts those of 16 pixels together. */
  readonly chunkTurns?: number;
  /** Most steps for all pixels in one draw, unless a `drawBudget` decides that. */
  readonly drawSteps?: number;
  readonly drawBudget?: DrawBudget;
  /** Texels whose orbits are saved at a time, between chunks. */
  readonly stripTexels?: number;
  /** By default they are worked out on this thread. */
  readonly references?: ReferenceSource;
}

export interface FieldRequest {
  readonly scene: Scene;
  readonly size: Size;
  readonly jitter: Vector;
  readonly use: FieldUse;
  readonly tile?: Tile | undefined;
  /** Outside it the field keeps what it held. */
  readonly mask?: SampleMask | undefined;
}

/** What iterating leaves for shading, laid out by `fieldLayout`. */
export interface Field {
  readonly size: Size;
  readonly lanes: Lanes;
  readonly target: Target;
}

const CHUNK_STEPS = 1024 * BATCH_STEPS;

/** Whether a scene's field takes several rounds of draws, and so cannot be had within one animation frame. */
export function isSlow(scene: Scene, size: Size): boolean {
  return iterationLimit(scene) > CHUNK_STEPS || deepFamily(scene, size, "floats") !== undefined;
}

/** Computes fields, in draws of bounded length. */
export class IteratePass {
  readonly lanes: Lanes;
  readonly #gpu: Gpu;
  readonly #chunkSteps: number;
  readonly #chunkTurns: number;
  readonly #references: ReferenceSource;
  readonly #runner: KernelRunner;
  readonly #own: Target;
  #latest: { readonly key: string; readonly field: Field } | undefined;

  constructor(gpu: Gpu, options: IterateOptions) {
    this.#gpu = gpu;
    this.lanes = options.lanes ?? (gpu.name.includes("llvmpipe") ? 4 : 1);
    this.#chunkSteps = options.chunkSteps ?? CHUNK_STEPS;
    this.#chunkTurns = options.chunkTurns ?? 2000;
    this.#references = options.references ?? referenceOnThisThread;
    this.#runner = new KernelRunner(
      gpu,
      options.drawBudget ?? fixedDrawBudget(options.drawSteps ?? MAX_DRAW_STEPS),
      options.stripTexels,
    );
    this.#own = new Target(gpu, gpu.gl.RGBA32F);
  }

  /** What a scene's picture needs, and how many lanes its field has. */
  requirementsOf(scene: Scene, size: Size): { shaders: Shader[]; lanes: Lanes } {
    const { lanes, chunk, shader } = this.#plan(kernelFor(scene, size, "picture", "floats"), iterationLimit(scene));
    return { shaders: [shader, ...(chunk ? [probeShader(lanes)] : [])], lanes };
  }

  /** Whether one draw takes an orbit of the plain kernel to its end. */
  takesOneDraw(scene: Scene, size: Size): boolean {
    return iterationLimit(scene) <= this.#chunkSteps && deepFamily(scene, size, "floats") === undefined;
  }

  /** For a kernel that is drawn elsewhere, and must keep to the same bound on a draw. */
  inBands(program: ProgramInfo, rows: Span, stepsPerRow: number, draw: (band: Span) => void): Work {
    return this.#runner.inBands(program, rows, stepsPerRow, draw);
  }

  /** The field stays valid until the next call. One that differs from the last only in its colours costs nothing. */
  *run(request: FieldRequest): Work<Field> {
    const { scene, size, jitter, use, mask, tile } = request;
    const key = JSON.stringify([fractalKey(scene, use), cameraOf(scene), size, jitter, tile]);
    if (this.#latest?.key === key) return this.#latest.field;
    this.#latest = undefined;
    const field = yield* this.runInto(this.#own, request);
    this.#latest = mask ? undefined : { key, field };
    return field;
  }

  /** `formats` are those of the field's attachments, if not all are the target's own. */
  *runInto(target: Target, request: FieldRequest, formats?: readonly GLenum[]): Work<Field> {
    const { scene, size, use, tile } = request;
    const kernel = kernelFor(scene, size, use, "floats");
    const { lanes } = this.#plan(kernel, iterationLimit(scene));
    const own = tile?.size ?? size;
    target.resize(attachmentSize(own, lanes), formats ?? attachmentCount(kernel.channels, lanes));
    yield* this.runKernel(target, kernel, request);
    return { size: own, lanes, target };
  }

  /** Fills a target that has its shape already. `overrides` take the place of the scene's own uniforms. */
  *runKernel(target: Target, kernel: Kernel, request: FieldRequest, overrides: Uniforms = {}): Work {
    const { scene, size, jitter, use, mask, tile } = request;
    const reference = kernel.deepRequest && (yield* awaited(this.#references(kernel.deepRequest())));
    const [left, top] = tile?.corner ?? [0, 0];
    const uniforms = kernelUniforms(scene, size, [left + jitter[0], top + jitter[1]], use, reference);
    const run = this.#plan(kernel, iterationLimit(scene));
    yield* this.#runner.run({ ...run, mask }, { ...uniforms, ...overrides }, target);
  }

  /** Whether any pixel of a field has this count. */
  hasCount(field: Target, lanes: Lanes, count: number): Work<boolean> {
    return this.#runner.hasCount(field, lanes, count);
  }

  /** As many as this GPU can write so many channels with. */
  lanesFor(channels: number): Lanes {
    return attachmentCount(channels, this.lanes) <= this.#gpu.maxAttachments ? this.lanes : 1;
  }

  #plan(kernel: Kernel, limit: number): Run {
    const plainChunk = limit > this.#chunkSteps ? { steps: this.#chunkSteps } : undefined;
    const chunk = kernel.deepRequest ? { turns: this.#chunkTurns } : plainChunk;
    const channels = chunk ? kernel.savedChannels : kernel.channels;
    const lanes = kernel.deepRequest ? 1 : this.lanesFor(channels);
    return { kernel, shader: kernel.shader(lanes, chunk !== undefined), lanes, limit, chunk };
  }
}

import type { ProgramInfo } from "twgl.js";
import type { Size, Vector } from "../math/geometry.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import { type Lanes, type Reading, sheetCount, sheetSize } from "./field.ts";
import type { Gpu } from "./gpu.ts";
import { BLOCK_STEPS, type Kernel, kernelFor } from "./kernel.ts";
import { kernelUniforms } from "./kernel-uniforms.ts";
import { Target } from "./target.ts";
import type { Uniforms } from "./uniforms.ts";
import type { Work } from "./work.ts";

export interface IterateOptions {
  /** By default 4 on llvmpipe, where it is faster, and 1 elsewhere. */
  readonly lanes?: Lanes;
  /** Most steps for one pixel in one draw. llvmpipe silently ends a shader's loops after 65,535 turns. */
  readonly chunkSteps?: number;
  /** Most steps for all pixels in one draw. GPUs are reset when a draw takes about two seconds. */
  readonly drawSteps?: number;
}

export interface FieldRequest {
  readonly scene: Scene;
  readonly size: Size;
  readonly jitter: Vector;
  readonly reading: Reading;
}

/** What iterating leaves for shading, laid out by `fieldLayout`. */
export interface Field {
  readonly size: Size;
  readonly lanes: Lanes;
  readonly target: Target;
}

/** How a kernel is run on this GPU. */
interface Run {
  readonly kernel: Kernel;
  readonly program: ProgramInfo;
  readonly lanes: Lanes;
  readonly limit: number;
  /** Undefined if one draw takes every step. */
  readonly chunkSteps: number | undefined;
}

/** Computes fields, in draws of bounded length. */
export class IteratePass {
  readonly #gpu: Gpu;
  readonly #lanes: Lanes;
  readonly #chunkSteps: number;
  readonly #drawSteps: number;
  readonly #whole: Target;
  #chunks: [Target, Target];
  #latest: { readonly key: string; readonly field: Field } | undefined;

  constructor(gpu: Gpu, options: IterateOptions) {
    const sheets = (): Target => new Target(gpu, gpu.gl.RGBA32F);
    this.#gpu = gpu;
    this.#lanes = options.lanes ?? (gpu.name.includes("llvmpipe") ? 4 : 1);
    this.#chunkSteps = options.chunkSteps ?? 1024 * BLOCK_STEPS;
    this.#drawSteps = options.drawSteps ?? 2 ** 31;
    this.#whole = sheets();
    this.#chunks = [sheets(), sheets()];
  }

  /** Compiles what a scene's picture needs, and tells how many lanes its field has. */
  prepare(scene: Scene): Lanes {
    const { lanes, chunkSteps } = this.#plan(scene, "picture");
    if (chunkSteps) this.#probe(lanes);
    return lanes;
  }

  /** The field stays valid until the next call. One that differs from the last only in its colours costs nothing. */
  *run({ scene, size, jitter, reading }: FieldRequest): Work<Field> {
    const run = this.#plan(scene, reading);
    const uniforms = kernelUniforms(scene, size, jitter, reading);
    const key = JSON.stringify([uniforms, run.kernel.shader(run.lanes, false), size, run.limit]);
    if (this.#latest?.key === key) return this.#latest.field;
    this.#latest = undefined;

    const sheet = sheetSize(size, run.lanes);
    const target = yield* run.chunkSteps
      ? this.#runChunked(run, run.chunkSteps, uniforms, sheet)
      : this.#runWhole(run, uniforms, sheet);
    this.#latest = { key, field: { size, lanes: run.lanes, target } };
    return this.#latest.field;
  }

  #plan(scene: Scene, reading: Reading): Run {
    const [kernel, limit] = [kernelFor(scene, reading), iterationLimit(scene)];
    const isChunked = limit > this.#chunkSteps;
    const channels = isChunked ? kernel.savedChannels : kernel.field.channels;
    const lanes = sheetCount(channels, this.#lanes) <= this.#gpu.mostSheets ? this.#lanes : 1;
    const program = this.#gpu.program(kernel.shader(lanes, isChunked));
    return { kernel, program, lanes, limit, chunkSteps: isChunked ? this.#chunkSteps : undefined };
  }

  #probe(lanes: Lanes): ProgramInfo {
    return this.#gpu.program({ files: ["iterate/unfinished.glsl"], defines: { LANES: lanes } });
  }

  *#runWhole(run: Run, uniforms: Uniforms, sheet: Size): Work<Target> {
    const target = this.#whole.shape(sheet, sheetCount(run.kernel.field.channels, run.lanes));
    yield* this.#drawInBands(run, target, { ...uniforms, firstCount: 0, lastCount: run.limit }, run.limit);
    return target;
  }

  *#runChunked(run: Run, chunkSteps: number, uniforms: Uniforms, sheet: Size): Work<Target> {
    const { gl } = this.#gpu;
    for (const target of this.#chunks) target.shape(sheet, sheetCount(run.kernel.savedChannels, run.lanes));
    let query: WebGLQuery | undefined;
    try {
      for (let firstCount = 0; ; firstCount += chunkSteps) {
        let allFinished = false;
        // The answer comes some chunks late, and never within one task. It only spares empty chunks.
        if (query && gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE)) {
          allFinished = !gl.getQueryParameter(query, gl.QUERY_RESULT);
          gl.deleteQuery(query);
          query = undefined;
        }
        const [saved, target] = this.#chunks;
        const lastCount = Math.min(firstCount + chunkSteps, run.limit);
        const isLastChunk = allFinished || lastCount === run.limit;
        const chunk = { ...uniforms, saved: saved.textures, firstCount, lastCount, isLastChunk };
        yield* this.#drawInBands(run, target, chunk, allFinished ? 1 : lastCount - firstCount);
        if (isLastChunk) return target;
        query ??= this.#askIfUnfinished(run.lanes, target, saved, lastCount);
        this.#chunks = [target, saved];
        yield;
      }
    } finally {
      if (query) gl.deleteQuery(query);
    }
  }

  #askIfUnfinished(lanes: Lanes, orbits: Target, scratch: Target, lastCount: number): WebGLQuery {
    const { gl } = this.#gpu;
    const query = gl.createQuery();
    gl.colorMask(false, false, false, false);
    gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
    this.#gpu.draw(this.#probe(lanes), scratch, { saved: [orbits.texture], lastCount });
    gl.endQuery(gl.ANY_SAMPLES_PASSED);
    gl.colorMask(true, true, true, true);
    return query;
  }

  *#drawInBands({ kernel, program, lanes }: Run, target: Target, uniforms: Uniforms, steps: number): Work {
    const { width, height } = target.size;
    // Even, because fragments are shaded in 2×2 groups.
    const rows = 2 * Math.max(Math.floor(this.#drawSteps / (steps * kernel.stepCost * width * lanes * 2)), 1);
    for (let row = 0; row < height; row += rows) {
      if (row > 0) yield;
      this.#gpu.draw(program, target, uniforms, [row, Math.min(rows, height - row)]);
    }
  }
}

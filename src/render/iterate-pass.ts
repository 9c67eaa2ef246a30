import type { ProgramInfo } from "twgl.js";
import type { Size, Vector } from "../math/geometry.ts";
import { iterationLimit } from "../scene/iterations.ts";
import { PARAMETERS, type Scene } from "../scene/parameters.ts";
import { type Field, type Lanes, sheetCount, sheetSize } from "./field.ts";
import type { Gpu, Uniforms } from "./gpu.ts";
import { BLOCK_STEPS, fractalUniforms, placementUniforms } from "./kernel-uniforms.ts";
import { Target } from "./target.ts";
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
  readonly isSmooth: boolean;
}

const FIELD_CHANNELS = 1;
const ORBIT_CHANNELS = 3;

/** Computes fields, in draws of bounded length. */
export class IteratePass {
  readonly lanes: Lanes;
  readonly #gpu: Gpu;
  readonly #chunkSteps: number;
  readonly #drawSteps: number;
  readonly #whole: Target;
  #chunks: [Target, Target];
  #latest: { readonly key: string; readonly field: Field } | undefined;

  constructor(gpu: Gpu, options: IterateOptions) {
    const sheets = (): Target => new Target(gpu, gpu.gl.RGBA32F);
    this.#gpu = gpu;
    this.lanes = options.lanes ?? (gpu.name.includes("llvmpipe") ? 4 : 1);
    this.#chunkSteps = options.chunkSteps ?? 1024 * BLOCK_STEPS;
    this.#drawSteps = options.drawSteps ?? 2 ** 31;
    this.#whole = sheets();
    this.#chunks = [sheets(), sheets()];
  }

  /** Compiles what a scene of any iteration limit needs. */
  prepare(): void {
    for (const mode of PARAMETERS.mode.kind.options) for (const chunked of [false, true]) this.#kernel(mode, chunked);
    this.#probe();
  }

  /** The field stays valid until the next call. One that differs from the last only in its colours costs nothing. */
  *run({ scene, size, jitter, isSmooth }: FieldRequest): Work<Field> {
    const limit = iterationLimit(scene);
    const uniforms = { ...placementUniforms(scene, size, jitter), ...fractalUniforms(scene, size), isSmooth };
    const key = JSON.stringify([uniforms, scene.mode, size, limit]);
    if (this.#latest?.key === key) return this.#latest.field;
    this.#latest = undefined;

    const sheet = sheetSize(size, this.lanes);
    const target = yield* limit <= this.#chunkSteps
      ? this.#runWhole(this.#kernel(scene.mode, false), uniforms, sheet, limit)
      : this.#runChunked(this.#kernel(scene.mode, true), uniforms, sheet, limit);
    this.#latest = { key, field: { size, lanes: this.lanes, target } };
    return this.#latest.field;
  }

  #kernel(mode: Scene["mode"], chunked: boolean): ProgramInfo {
    return this.#gpu.program(["iterate/main.glsl"], {
      LANES: this.lanes,
      BLOCK_STEPS: BLOCK_STEPS.toFixed(1),
      CHUNKED: chunked,
      JULIA: mode === "julia",
      SEEKS_CYCLES: mode === "mandelbrot",
      OUTPUT_SHEETS: sheetCount(chunked ? ORBIT_CHANNELS : FIELD_CHANNELS, this.lanes),
    });
  }

  #probe(): ProgramInfo {
    return this.#gpu.program(["iterate/unfinished.glsl"], { LANES: this.lanes });
  }

  *#runWhole(kernel: ProgramInfo, uniforms: Uniforms, sheet: Size, limit: number): Work<Target> {
    const target = this.#whole.shape(sheet, sheetCount(FIELD_CHANNELS, this.lanes));
    yield* this.#drawInBands(kernel, target, { ...uniforms, firstCount: 0, lastCount: limit }, limit);
    return target;
  }

  *#runChunked(kernel: ProgramInfo, uniforms: Uniforms, sheet: Size, limit: number): Work<Target> {
    const { gl } = this.#gpu;
    for (const target of this.#chunks) target.shape(sheet, sheetCount(ORBIT_CHANNELS, this.lanes));
    let query: WebGLQuery | undefined;
    try {
      for (let firstCount = 0; ; firstCount += this.#chunkSteps) {
        let allFinished = false;
        // The answer comes some chunks late, and never within one task. It only spares empty chunks.
        if (query && gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE)) {
          allFinished = !gl.getQueryParameter(query, gl.QUERY_RESULT);
          gl.deleteQuery(query);
          query = undefined;
        }
        const [saved, target] = this.#chunks;
        const lastCount = Math.min(firstCount + this.#chunkSteps, limit);
        const isLastChunk = allFinished || lastCount === limit;
        const chunk = { ...uniforms, saved: saved.textures, firstCount, lastCount, isLastChunk };
        yield* this.#drawInBands(kernel, target, chunk, allFinished ? 1 : lastCount - firstCount);
        if (isLastChunk) return target;
        query ??= this.#askIfUnfinished(target, saved, lastCount);
        this.#chunks = [target, saved];
        yield;
      }
    } finally {
      if (query) gl.deleteQuery(query);
    }
  }

  #askIfUnfinished(orbits: Target, scratch: Target, lastCount: number): WebGLQuery {
    const { gl } = this.#gpu;
    const query = gl.createQuery();
    gl.colorMask(false, false, false, false);
    gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
    this.#gpu.draw(this.#probe(), scratch, { saved: [orbits.texture], lastCount });
    gl.endQuery(gl.ANY_SAMPLES_PASSED);
    gl.colorMask(true, true, true, true);
    return query;
  }

  *#drawInBands(program: ProgramInfo, target: Target, uniforms: Uniforms, steps: number): Work {
    const { width, height } = target.size;
    // Even, because fragments are shaded in 2×2 groups.
    const rows = 2 * Math.max(Math.floor(this.#drawSteps / (steps * width * this.lanes * 2)), 1);
    for (let row = 0; row < height; row += rows) {
      if (row > 0) yield;
      this.#gpu.draw(program, target, uniforms, [row, Math.min(rows, height - row)]);
    }
  }
}

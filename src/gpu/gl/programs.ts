import { createProgramInfoFromProgram, type ProgramInfo } from "twgl.js";
import { Failure } from "../../base/failure.ts";
import { LruCache } from "../../base/lru-cache.ts";
import { SHADER_FILES } from "../../shader/files.ts";
import { assembleShader, locateErrors, type Shader } from "../../shader/source.ts";
import type { FastPath } from "./fast-paths.ts";
import { WIDEST_TABLE } from "./table-textures.ts";

/** What a GPU can do, as far as that changes its shaders. */
export interface ShaderLimits {
  readonly maxAttachments: number;
  readonly maxSide: number;
  readonly avoided: readonly FastPath[];
}

/** A shader with the defines that keep it within a GPU's limits, and off the fast paths that the GPU avoids. */
export function withinLimits(shader: Shader, { maxAttachments, maxSide, avoided }: ShaderLimits): Shader {
  const defines = {
    ...shader.defines,
    ATTACHMENTS_PER_DRAW: Number(shader.defines.OUTPUT_ATTACHMENTS) > maxAttachments && maxAttachments,
    MAX_TABLE_WIDTH: maxSide < WIDEST_TABLE && maxSide,
    ...(avoided.includes("batches") && { BATCHES: false }),
    ...(avoided.includes("bla") && { USES_BLA: false }),
  };
  return { ...shader, defines };
}

/** The part of a `Gpu` that compiling needs. */
interface Context extends ShaderLimits {
  readonly gl: WebGL2RenderingContext;
  /** The driver's name, for error messages. */
  readonly name: string;
  assertAlive(): void;
}

interface Entry {
  readonly program: WebGLProgram;
  readonly fragment: WebGLShader;
  /** Set once the program is known to have linked. */
  info?: ProgramInfo;
}

/** This is far more than a live set needs. Only a long stream of new formulas reaches it. */
const MAX_PROGRAMS = 2000;

/** A context's compiled programs. */
export class Programs {
  readonly #gpu: Context;
  readonly #parallel: KHR_parallel_shader_compile | null;
  /** The programs, by their shaders as JSON. */
  readonly #entries = new LruCache<string, Entry>(MAX_PROGRAMS, ({ program }) => this.#gpu.gl.deleteProgram(program));

  constructor(gpu: Context) {
    this.#gpu = gpu;
    this.#parallel = gpu.gl.getExtension("KHR_parallel_shader_compile");
  }

  /** Starts to compile a shader, unless that has been done. */
  start(shader: Shader): void {
    this.#entryOf(shader);
  }

  /** Whether `get` would return without waiting. This is always true in a browser that cannot compile in parallel. */
  isReady(shader: Shader): boolean {
    const { program, info } = this.#entryOf(shader);
    if (info || !this.#parallel) return true;
    return this.#gpu.gl.getProgramParameter(program, this.#parallel.COMPLETION_STATUS_KHR) !== false;
  }

  /** A shader's program. It blocks until the program has linked, and throws the compiler's log if it did not. */
  get(shader: Shader): ProgramInfo {
    const { gl, name } = this.#gpu;
    const entry = this.#entryOf(shader);
    if (!entry.info && !gl.getProgramParameter(entry.program, gl.LINK_STATUS)) {
      this.#gpu.assertAlive();
      const log = gl.getShaderInfoLog(entry.fragment) || gl.getProgramInfoLog(entry.program) || "";
      const errors = locateErrors(log, assembleShader(shader, SHADER_FILES)).trim();
      throw new Failure(`${name} could not compile ${shader.files.join(" with ")}: ${errors}`);
    }
    entry.info ??= createProgramInfoFromProgram(gl, entry.program);
    return entry.info;
  }

  #entryOf(shader: Shader): Entry {
    return this.#entries.getOrCreate(JSON.stringify(shader), () => this.#compile(shader));
  }

  #compile(fragmentShader: Shader): Entry {
    const { gl } = this.#gpu;
    const program = gl.createProgram();
    const attach = (type: GLenum, source: Shader): WebGLShader => {
      const shader = gl.createShader(type);
      this.#gpu.assertAlive();
      if (!shader) throw new Error("WebGL made no shader.");
      gl.shaderSource(shader, assembleShader(source, SHADER_FILES).text);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      // GL keeps a deleted shader for as long as it is attached to a program.
      gl.deleteShader(shader);
      return shader;
    };
    attach(gl.VERTEX_SHADER, { files: ["fullscreen.glsl"], defines: {} });
    const fragment = attach(gl.FRAGMENT_SHADER, withinLimits(fragmentShader, this.#gpu));
    gl.linkProgram(program);
    return { program, fragment };
  }
}

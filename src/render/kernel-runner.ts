import { type Lanes, sheetCount } from "./field.ts";
import type { Gpu, Span, Surface } from "./gpu.ts";
import type { Kernel } from "./kernel.ts";
import type { SampleMask } from "./sample-mask.ts";
import type { Shader } from "./shader-source.ts";
import { Target } from "./target.ts";
import type { Uniforms } from "./uniforms.ts";
import type { Work } from "./work.ts";

/** How a kernel is run on this GPU. */
export interface Run {
  readonly kernel: Kernel;
  readonly shader: Shader;
  readonly lanes: Lanes;
  readonly limit: number;
  /** How far one draw takes a pixel, if not all the way. */
  readonly chunk: { readonly steps: number } | { readonly turns: number } | undefined;
  readonly mask?: SampleMask | undefined;
}

/** Orbits are saved for this many texels at a time, so that their memory does not grow with the picture. */
const STRIP_TEXELS = 2 ** 20;
/** The work of a turn in glsl/deep/, in plain steps. */
const STEPS_A_TURN = 16;

function masked({ mask, lanes }: Run, target: Target, firstRow = 0): Surface {
  return mask?.over(target, lanes, firstRow) ?? target;
}

export function probeShader(lanes: Lanes): Shader {
  return { files: ["iterate/unfinished.glsl"], defines: { LANES: lanes } };
}

/** Draws a kernel in bands of rows and chunks of steps. */
export class KernelRunner {
  readonly #gpu: Gpu;
  readonly #drawSteps: () => number;
  readonly #orbits: readonly [Target, Target];

  constructor(gpu: Gpu, drawSteps: () => number) {
    this.#gpu = gpu;
    this.#drawSteps = drawSteps;
    this.#orbits = [new Target(gpu, gpu.gl.RGBA32F), new Target(gpu, gpu.gl.RGBA32F)];
  }

  *run(run: Run, uniforms: Uniforms, field: Target): Work {
    const { width, height } = field.size;
    if (!run.chunk) {
      const whole = { ...uniforms, firstCount: 0, lastCount: run.limit };
      return yield* this.#drawInBands(run, masked(run, field), [0, height], whole, run.limit);
    }
    const stripRows = Math.min(2 * Math.ceil(STRIP_TEXELS / width / 2), height);
    for (const target of this.#orbits)
      target.shape({ width, height: stripRows }, sheetCount(run.kernel.savedChannels, run.lanes));
    for (let row = 0; row < height; row += stripRows)
      yield* this.#runStrip(run, run.chunk, uniforms, field, [row, Math.min(stripRows, height - row)]);
  }

  *#runStrip(run: Run, chunk: NonNullable<Run["chunk"]>, uniforms: Uniforms, field: Target, [row, rows]: Span): Work {
    let [saved, spare] = this.#orbits;
    const steps = "steps" in chunk ? chunk.steps : Math.min(chunk.turns, run.limit) * STEPS_A_TURN;
    let isUnfinished = true;
    for (let chunks = 0; ; chunks++) {
      const firstCount = "steps" in chunk ? chunks * steps : 0;
      const lastCount = "steps" in chunk ? Math.min(firstCount + steps, run.limit) : run.limit;
      const turns = "turns" in chunk ? chunk.turns : 0;
      const isLastChunk = !isUnfinished || ("steps" in chunk && lastCount === run.limit);
      const common = {
        ...uniforms,
        saved: saved.textures,
        resumes: chunks > 0,
        firstCount,
        lastCount,
        turns,
        isLastChunk,
      };
      if (isLastChunk)
        return yield* this.#drawInBands(
          run,
          masked(run, field),
          [row, rows],
          { ...common, firstRow: 0, savedRow: row },
          isUnfinished ? steps : STEPS_A_TURN,
        );
      const firstRow = row * Math.sqrt(run.lanes);
      yield* this.#drawInBands(run, masked(run, spare, row), [0, rows], { ...common, firstRow, savedRow: 0 }, steps);
      [saved, spare] = [spare, saved];
      isUnfinished = yield* this.hasCount(run.lanes, saved, masked(run, spare, row), rows, lastCount);
    }
  }

  /** Whether any pixel in the first `rows` of a field, or of saved orbits, has this count. Nothing is written to `scratch`. */
  *hasCount(lanes: Lanes, orbits: Target, scratch: Surface, rows: number, lastCount: number): Work<boolean> {
    const { gl } = this.#gpu;
    const query = gl.createQuery();
    try {
      gl.colorMask(false, false, false, false);
      gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
      this.#gpu.draw(this.#gpu.program(probeShader(lanes)), scratch, { saved: [orbits.texture], lastCount }, [0, rows]);
      gl.endQuery(gl.ANY_SAMPLES_PASSED);
      gl.colorMask(true, true, true, true);
      do {
        yield "answer";
        this.#gpu.assertAlive();
      } while (!gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE));
      return Boolean(gl.getQueryParameter(query, gl.QUERY_RESULT));
    } finally {
      gl.deleteQuery(query);
    }
  }

  *#drawInBands({ kernel, shader, lanes }: Run, target: Surface, rows: Span, uniforms: Uniforms, steps: number): Work {
    const program = this.#gpu.program(shader);
    const stepsPerRow = steps * kernel.stepCost * target.size.width * lanes;
    yield* this.inBands(rows, stepsPerRow, (band) => this.#gpu.draw(program, target, uniforms, band));
  }

  /** Calls `draw` for bands of rows that each take a bounded time, with a pause between them. */
  *inBands([first, count]: Span, stepsPerRow: number, draw: (band: Span) => void): Work {
    let done = 0;
    while (done < count) {
      if (done > 0) yield "slice";
      // Even, because fragments are shaded in 2×2 groups.
      const rows = 2 * Math.max(Math.floor(this.#drawSteps() / (2 * stepsPerRow)), 1);
      draw([first + done, Math.min(rows, count - done)]);
      done += rows;
    }
  }
}

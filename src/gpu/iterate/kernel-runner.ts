import type { ProgramInfo } from "twgl.js";
import { LruCache } from "../../base/lru-cache.ts";
import type { Span } from "../../math/geometry.ts";
import { attachmentCount, type Lanes } from "../../passes/iterate/field.ts";
import type { Kernel } from "../../passes/iterate/kernel.ts";
import { UNFINISHED } from "../../shader/sentinel-counts.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { DrawBudget } from "../gl/draw-budget.ts";
import type { Gpu, Surface } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { SampleMask } from "./sample-mask.ts";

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
const STEPS_PER_TURN = 16;
/** A zoom image takes turns at two kernels, whose saved orbits differ. */
const LAYOUTS_KEPT = 2;

/** Saved orbits: a chunk reads one target and writes the other. */
type Orbits = readonly [Target, Target];

function masked({ mask, lanes }: Run, target: Target, firstRow = 0): Surface {
  return mask?.surfaceFor(target, lanes, firstRow) ?? target;
}

export function probeShader(lanes: Lanes): Shader {
  return { files: ["iterate/unfinished.glsl"], defines: { LANES: lanes } };
}

/** Draws a kernel in bands of rows and chunks of steps. */
export class KernelRunner {
  readonly #gpu: Gpu;
  readonly #drawBudget: DrawBudget;
  readonly #stripTexels: number;
  /** By their number of attachments. */
  readonly #orbits = new LruCache<number, Orbits>(LAYOUTS_KEPT, (targets) => {
    for (const target of targets) target.free();
  });
  /** Deep programs whose last run needed only one chunk. */
  readonly #quick = new WeakSet<ProgramInfo>();
  readonly #unwritten: Target;

  constructor(gpu: Gpu, drawBudget: DrawBudget, stripTexels = STRIP_TEXELS) {
    this.#gpu = gpu;
    this.#drawBudget = drawBudget;
    this.#stripTexels = stripTexels;
    this.#unwritten = new Target(gpu, gpu.gl.R8);
  }

  *run(run: Run, uniforms: Uniforms, field: Target): Work {
    const { width, height } = field.size;
    if (!run.chunk) {
      const whole = { ...uniforms, firstCount: 0, lastCount: run.limit };
      return yield* this.#drawInBands(run, masked(run, field), [0, height], whole, run.limit);
    }
    const program = this.#gpu.program(run.shader);
    const attachments = attachmentCount(run.kernel.savedChannels, run.lanes);
    const orbits = this.#orbitsWith(attachments);
    if (
      "turns" in run.chunk &&
      this.#quick.has(program) &&
      (yield* this.#runAtOnce(run, run.chunk.turns, uniforms, field, orbits))
    )
      return;
    const stripRows = Math.min(2 * Math.ceil(this.#stripTexels / width / 2), height);
    for (const target of orbits) target.reserve({ width, height: stripRows }, attachments);
    let mostChunks = 0;
    for (let row = 0; row < height; row += stripRows) {
      const rows: Span = [row, Math.min(stripRows, height - row)];
      mostChunks = Math.max(mostChunks, yield* this.#runStrip(run, run.chunk, uniforms, field, rows, orbits));
    }
    if (mostChunks > 1) this.#quick.delete(program);
    else this.#quick.add(program);
  }

  #orbitsWith(attachments: number): Orbits {
    const newTarget = (): Target =>
      new Target(this.#gpu, this.#gpu.gl.RGBA32F).reserve({ width: 1, height: 1 }, attachments);
    return this.#orbits.getOrCreate(attachments, () => [newTarget(), newTarget()]);
  }

  /** Writes the field in one chunk, which saves writing and reading every orbit. Tells whether that finished them all. */
  *#runAtOnce(run: Run, turns: number, uniforms: Uniforms, field: Target, [unread]: Orbits): Work<boolean> {
    const { height } = field.size;
    const chunk = { saved: unread.textures, resumes: false, lastCount: run.limit, turns, isLastChunk: true };
    const steps = Math.min(turns, run.limit) * STEPS_PER_TURN;
    yield* this.#drawInBands(
      run,
      masked(run, field),
      [0, height],
      { ...uniforms, ...chunk, firstRow: 0, savedRow: 0 },
      steps,
    );
    return !(yield* this.hasCount(field, run.lanes, UNFINISHED));
  }

  /** Gives the number of chunks that it took. */
  *#runStrip(
    run: Run,
    chunk: NonNullable<Run["chunk"]>,
    uniforms: Uniforms,
    field: Target,
    [row, rows]: Span,
    orbits: Orbits,
  ): Work<number> {
    let [saved, spare] = orbits;
    const steps = "steps" in chunk ? chunk.steps : Math.min(chunk.turns, run.limit) * STEPS_PER_TURN;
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
      if (isLastChunk) {
        const last = { ...common, firstRow: 0, savedRow: row };
        yield* this.#drawInBands(run, masked(run, field), [row, rows], last, isUnfinished ? steps : STEPS_PER_TURN);
        return chunks;
      }
      const firstRow = row * Math.sqrt(run.lanes);
      yield* this.#drawInBands(run, masked(run, spare, row), [0, rows], { ...common, firstRow, savedRow: 0 }, steps);
      [saved, spare] = [spare, saved];
      isUnfinished = yield* this.#probe(run.lanes, saved, masked(run, spare, row), rows, lastCount);
    }
  }

  /** Whether any pixel of a field has this count. */
  hasCount(field: Target, lanes: Lanes, count: number): Work<boolean> {
    return this.#probe(lanes, field, this.#unwritten.reserve(field.size, 1), field.size.height, count);
  }

  /** Whether any pixel in the first `rows` of a field, or of saved orbits, has this count. Nothing is written to `scratch`. */
  *#probe(lanes: Lanes, orbits: Target, scratch: Surface, rows: number, lastCount: number): Work<boolean> {
    const { gl } = this.#gpu;
    const query = gl.createQuery();
    try {
      gl.colorMask(false, false, false, false);
      gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
      this.#gpu.draw(this.#gpu.program(probeShader(lanes)), scratch, { saved: [orbits.texture], lastCount }, [0, rows]);
      gl.endQuery(gl.ANY_SAMPLES_PASSED);
      gl.colorMask(true, true, true, true);
      do {
        yield "poll";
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
    yield* this.inBands(program, rows, stepsPerRow, (band) => this.#gpu.draw(program, target, uniforms, band));
  }

  /** Calls `draw` for bands of rows that each take a bounded time, with a pause between them. */
  *inBands(program: ProgramInfo, [first, count]: Span, stepsPerRow: number, draw: (band: Span) => void): Work {
    let done = 0;
    while (done < count) {
      if (done > 0) yield "slice";
      // Even, because fragments are shaded in 2×2 groups.
      const rows = 2 * Math.max(Math.floor(this.#drawBudget.stepsFor(program) / (2 * stepsPerRow)), 1);
      const band: Span = [first + done, Math.min(rows, count - done)];
      this.#drawBudget.issue(program, band[1] * stepsPerRow, () => draw(band));
      done += rows;
    }
  }
}

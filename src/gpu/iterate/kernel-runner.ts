import type { ProgramInfo } from "twgl.js";
import { LruCache } from "../../base/lru-cache.ts";
import type { Span } from "../../math/geometry.ts";
import { attachmentCount, type Lanes } from "../../passes/iterate/field.ts";
import type { Kernel } from "../../passes/iterate/kernel.ts";
import { UNFINISHED } from "../../shader/sentinel-counts.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { inBands, type KernelArea } from "../gl/bands.ts";
import type { DrawBudget } from "../gl/draw-budget.ts";
import type { Gpu, Surface } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { SampleMask } from "./sample-mask.ts";

/** How a kernel is to be run on this GPU. */
export interface KernelPlan {
  readonly kernel: Kernel;
  readonly shader: Shader;
  readonly lanes: Lanes;
  /** The iteration limit. */
  readonly limit: number;
  /**
   * How far one draw takes an orbit: a number of steps, or of the deep kernel's loop turns. It is undefined if one draw
   * is enough.
   */
  readonly chunk: { readonly steps: number } | { readonly turns: number } | undefined;
  readonly mask?: SampleMask | undefined;
}

/** Orbits are saved for a strip of this many texels at a time, so that their memory does not grow with the picture. */
const STRIP_TEXELS = 2 ** 20;
/** The work of one loop turn of the deep kernel, in steps of the plain kernel. */
const STEPS_PER_TURN = 16;
/** Computing a zoom image alternates between two kernels, whose saved orbits have different layouts. */
const MAX_ORBIT_LAYOUTS = 2;

/** Ping-pong targets for saved orbits: a chunk reads one target and writes the other. */
type OrbitTargets = readonly [Target, Target];

function masked({ mask, lanes }: KernelPlan, target: Target, firstRow = 0): Surface {
  return mask?.surfaceFor(target, lanes, firstRow) ?? target;
}

/** The shader that tests, with an occlusion query, whether any pixel has a given count. */
export function probeShader(lanes: Lanes): Shader {
  return { files: ["iterate/unfinished.glsl"], defines: { LANES: lanes } };
}

/** Draws a kernel in bands of rows and chunks of steps. */
export class KernelRunner {
  readonly #gpu: Gpu;
  readonly #drawBudget: DrawBudget;
  readonly #stripTexels: number;
  /** The targets for saved orbits, by their number of attachments. */
  readonly #orbits = new LruCache<number, OrbitTargets>(MAX_ORBIT_LAYOUTS, (targets) => {
    for (const target of targets) target.free();
  });
  /** The deep programs whose latest field needed only one chunk. */
  readonly #singleChunkPrograms = new WeakSet<ProgramInfo>();
  /** An occlusion query needs a framebuffer of the right size, though nothing is written to it. */
  readonly #probeTarget: Target;

  constructor(gpu: Gpu, drawBudget: DrawBudget, stripTexels = STRIP_TEXELS) {
    this.#gpu = gpu;
    this.#drawBudget = drawBudget;
    this.#stripTexels = stripTexels;
    this.#probeTarget = new Target(gpu, gpu.gl.R8);
  }

  /** Fills `field` with the kernel's output. */
  *run(plan: KernelPlan, uniforms: Uniforms, field: Target): Work {
    const { width, height } = field.size;
    if (!plan.chunk) {
      const whole = { ...uniforms, firstCount: 0, lastCount: plan.limit };
      return yield* this.#drawInBands(plan, masked(plan, field), [0, height], whole, plan.limit);
    }
    const program = this.#gpu.program(plan.shader);
    const attachments = attachmentCount(plan.kernel.savedChannels, plan.lanes);
    const orbits = this.#orbitsWith(attachments);
    if ("turns" in plan.chunk && this.#singleChunkPrograms.has(program)) {
      const isFinished = yield* this.#tryOneChunk(plan, plan.chunk.turns, uniforms, field, orbits);
      if (isFinished) return;
    }
    const stripRows = Math.min(2 * Math.ceil(this.#stripTexels / width / 2), height);
    for (const target of orbits) target.reserve({ width, height: stripRows }, attachments);
    let maxChunks = 0;
    for (let row = 0; row < height; row += stripRows) {
      const rows: Span = [row, Math.min(stripRows, height - row)];
      maxChunks = Math.max(maxChunks, yield* this.#runStrip(plan, plan.chunk, uniforms, field, rows, orbits));
    }
    if (maxChunks > 1) this.#singleChunkPrograms.delete(program);
    else this.#singleChunkPrograms.add(program);
  }

  #orbitsWith(attachments: number): OrbitTargets {
    const newTarget = (): Target =>
      new Target(this.#gpu, this.#gpu.gl.RGBA32F).reserve({ width: 1, height: 1 }, attachments);
    return this.#orbits.getOrCreate(attachments, () => [newTarget(), newTarget()]);
  }

  /**
   * Writes the field in one chunk, which avoids saving and loading every orbit. Returns whether every orbit finished.
   */
  *#tryOneChunk(
    plan: KernelPlan,
    turns: number,
    uniforms: Uniforms,
    field: Target,
    [unread]: OrbitTargets,
  ): Work<boolean> {
    const { height } = field.size;
    const chunk = { saved: unread.textures, resumes: false, lastCount: plan.limit, turns, isLastChunk: true };
    const steps = Math.min(turns, plan.limit) * STEPS_PER_TURN;
    yield* this.#drawInBands(
      plan,
      masked(plan, field),
      [0, height],
      { ...uniforms, ...chunk, firstRow: 0, savedRow: 0 },
      steps,
    );
    return !(yield* this.hasCount(field, plan.lanes, UNFINISHED));
  }

  /**
   * Runs a strip of the field's rows chunk by chunk. Returns the number of chunks that saved their orbits before the
   * last chunk wrote the field.
   */
  *#runStrip(
    plan: KernelPlan,
    chunk: NonNullable<KernelPlan["chunk"]>,
    uniforms: Uniforms,
    field: Target,
    [row, rows]: Span,
    orbits: OrbitTargets,
  ): Work<number> {
    let [saved, spare] = orbits;
    const steps = "steps" in chunk ? chunk.steps : Math.min(chunk.turns, plan.limit) * STEPS_PER_TURN;
    let isUnfinished = true;
    for (let chunks = 0; ; chunks++) {
      const firstCount = "steps" in chunk ? chunks * steps : 0;
      const lastCount = "steps" in chunk ? Math.min(firstCount + steps, plan.limit) : plan.limit;
      const turns = "turns" in chunk ? chunk.turns : 0;
      const isLastChunk = !isUnfinished || ("steps" in chunk && lastCount === plan.limit);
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
        yield* this.#drawInBands(plan, masked(plan, field), [row, rows], last, isUnfinished ? steps : STEPS_PER_TURN);
        return chunks;
      }
      const firstRow = row * Math.sqrt(plan.lanes);
      yield* this.#drawInBands(plan, masked(plan, spare, row), [0, rows], { ...common, firstRow, savedRow: 0 }, steps);
      [saved, spare] = [spare, saved];
      isUnfinished = yield* this.#probe(plan.lanes, saved, masked(plan, spare, row), rows, lastCount);
    }
  }

  /** Whether any pixel of a field has this count. */
  hasCount(field: Target, lanes: Lanes, count: number): Work<boolean> {
    return this.#probe(lanes, field, this.#probeTarget.reserve(field.size, 1), field.size.height, count);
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

  *#drawInBands(
    { kernel, shader, lanes }: KernelPlan,
    target: Surface,
    rows: Span,
    uniforms: Uniforms,
    steps: number,
  ): Work {
    const program = this.#gpu.program(shader);
    const area: KernelArea = { rows, columns: [0, target.size.width], stepsPerTexel: steps * kernel.stepCost * lanes };
    yield* inBands(this.#drawBudget, program, area, (...band) => this.#gpu.draw(program, target, uniforms, ...band));
  }
}

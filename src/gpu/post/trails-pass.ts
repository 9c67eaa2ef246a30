import { agingOf, ECHO_DELAY, hasTrails } from "../../features/trails.ts";
import { type Size, scaleSize } from "../../math/geometry.ts";
import { MEAN_SHADER } from "../../passes/output.ts";
import type { RenderRequest, TrailsRequest } from "../../passes/render-request.ts";
import { TRAILS_SHADER, trailsUniforms } from "../../passes/trails.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import { type DeferredPass, drawPass } from "../iterate/deferred-pass.ts";

/** The echoes of a picture that is drawn in tiles come from whole frames with at most this many pixels along a side. */
const MAX_ECHO_SIDE = 4096;
/** A history is freed after this many shots without it. A frame has fewer, even a transition that is drawn with its matte. */
const MAX_IDLE_SHOTS = 8;
/** Absorbs rounding, in seconds and in shares of an echo's life. */
const TOLERANCE = 1e-6;

/** A shot's picture with its trails, before any effect. */
interface KeptFrame {
  readonly target: Target;
  readonly time: number;
  /**
   * The age of the newest echo that the frame lacks, as a share of an echo's life, since a run-up has to begin somewhere.
   * From 1 on, the frame lacks nothing. A real-time frame has −∞, so that it never stands in for a recorded one.
   */
  readonly depth: number;
}

interface History {
  /** In the order in which they were drawn. */
  frames: KeptFrame[];
  idleShots: number;
}

/** Renders a shot's picture before its trails and effects. */
type DrawPicture = (request: RenderRequest) => Work<DeferredPass>;

/** Lays a shot's picture over its echo. The result is valid until the next call. */
export type AddTrails = (picture: DeferredPass, isFinished: boolean) => DeferredPass;

/** Adds the trails to a shot's picture, and keeps the frames that later ones echo. */
export class TrailsPass {
  readonly #gpu: Gpu;
  readonly #histories = new Map<string, History>();
  /** Targets that hold no kept frame. */
  readonly #spares: Target[] = [];
  readonly #picture: Target;
  /** Holds a result that is not kept. */
  readonly #result: Target;
  /** Ping-pong buffers of the run-up: [previous frame, current frame]. */
  readonly #runUp: [Target, Target];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#picture = filteredTarget(gpu);
    this.#result = filteredTarget(gpu);
    this.#runUp = [filteredTarget(gpu), filteredTarget(gpu)];
  }

  /** Finds or draws the frame that a request echoes. Call it for each shot, before its own picture is begun. */
  *prepare(request: RenderRequest, drawPicture: DrawPicture): Work<AddTrails | undefined> {
    this.#freeIdleHistories();
    if (!hasTrails(request.scene)) return undefined;
    const { trails, tile } = request;
    if (!trails) return (picture) => this.#draw(request, picture, undefined, this.#result);
    const history = this.#histories.get(trails.history) ?? { frames: [], idleShots: 0 };
    history.idleShots = 0;
    this.#histories.set(trails.history, history);

    const echo = trails.earlier
      ? yield* this.#recordedEcho(request, history, drawPicture)
      : this.#nearest(trails, history);
    return (picture, isFinished) => {
      if (tile || !isFinished) return this.#draw(request, picture, echo?.target, this.#result);
      const target = this.#spare();
      const pass = this.#draw(request, picture, echo?.target, target);
      const depth = trails.framesKept ? (echo?.depth ?? Infinity) + agingOf(request.scene) : -Infinity;
      // A refined picture at rest takes the place of all real-time frames, so that playing on continues its trails.
      const limit = trails.framesKept ?? (trails.earlier ? 1 : Infinity);
      this.#keep(history, { target, time: trails.time, depth }, limit);
      return pass;
    };
  }

  /** The kept frame that is nearest to one delay ago. Those before it are let go. */
  #nearest({ time }: TrailsRequest, history: History): KeptFrame | undefined {
    // The bias settles the tie at 30 frames a second, where the choice would otherwise jitter.
    const distances = history.frames.map((frame) => Math.abs(time - 0.95 * ECHO_DELAY - frame.time));
    this.#release(history, distances.lastIndexOf(Math.min(...distances)));
    return history.frames[0];
  }

  /** Goes back to a kept frame, to the shot's start, or as far as an echo lasts, and draws the frames from there on. */
  *#recordedEcho(request: RenderRequest, history: History, drawPicture: DrawPicture): Work<KeptFrame | undefined> {
    const runUp: RenderRequest[] = [];
    let echo: KeptFrame | undefined;
    let depth = 0;
    let age = agingOf(request.scene);
    for (let later = request; age < 1 - TOLERANCE; age += agingOf(later.scene)) {
      const earlier = later.trails?.earlier?.();
      const time = earlier?.trails?.time ?? Number.NaN;
      echo = history.frames.find(
        (frame) => Math.abs(frame.time - time) < TOLERANCE && age + frame.depth > 1 - TOLERANCE,
      );
      if (!earlier || echo) {
        depth = echo?.depth ?? Infinity;
        break;
      }
      runUp.unshift(earlier);
      later = earlier;
    }

    for (const step of runUp) {
      // A tile's echo may come from anywhere in the picture, and so may one that moves out from behind a letterbox.
      const whole = {
        ...step,
        size: request.tile ? this.#echoSizeFor(step.size) : request.size,
        drawsHiddenRows: true,
      };
      const isEchoOfTiles = request.tile && step === runUp.at(-1);
      const picture = yield* drawPicture(whole);
      const target = isEchoOfTiles ? this.#spare() : this.#runUp.reverse()[0];
      this.#draw(whole, picture, echo?.target, target as Target);
      depth += agingOf(step.scene);
      echo = { target: target as Target, time: step.trails?.time ?? Number.NaN, depth };
      if (isEchoOfTiles) this.#keep(history, echo, request.trails?.framesKept ?? 1);
      yield "slice";
    }
    return echo;
  }

  #echoSizeFor(size: Size): Size {
    const side = Math.min(MAX_ECHO_SIDE, this.#gpu.maxSide);
    return scaleSize(size, Math.min(side / Math.max(size.width, size.height), 1));
  }

  #draw(request: RenderRequest, picture: DeferredPass, echo: Target | undefined, target: Target): DeferredPass {
    const gpu = this.#gpu;
    const { size, counts, linearTarget } = picture;
    const frame = linearTarget ?? this.#picture.resize(size);
    if (!linearTarget) drawPass(gpu, picture, "linear", frame);
    gpu.draw(gpu.program(TRAILS_SHADER), target.resize(size), {
      ...trailsUniforms(request),
      ...(!echo && { gain: 0 }),
      frame: frame.texture,
      echo: (echo ?? frame).texture,
    });
    return { size, counts, shader: MEAN_SHADER, uniforms: { meanLight: target.texture }, linearTarget: target };
  }

  #spare(): Target {
    return this.#spares.pop() ?? filteredTarget(this.#gpu);
  }

  #keep(history: History, frame: KeptFrame, limit: number): void {
    history.frames.push(frame);
    this.#release(history, history.frames.length - limit);
  }

  /** Lets a history's oldest frames go. */
  #release(history: History, count: number): void {
    this.#spares.push(...history.frames.splice(0, count).map(({ target }) => target));
  }

  #freeIdleHistories(): void {
    for (const [name, history] of this.#histories) {
      if (++history.idleShots <= MAX_IDLE_SHOTS) continue;
      this.#histories.delete(name);
      this.#release(history, Infinity);
      for (const target of [...this.#spares.splice(0), ...this.#runUp, this.#picture, this.#result]) target.free();
    }
  }
}

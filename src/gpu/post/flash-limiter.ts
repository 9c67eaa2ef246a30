import type { Size } from "../../math/geometry.ts";
import {
  AREA_SHARE,
  COLUMNS,
  ROWS,
  SIMULTANEOUS_SECONDS,
  WINDOW_COLUMNS,
  WINDOW_ROWS,
} from "../../passes/flash-rule.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu, Surface } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import { type DeferredPass, drawPass } from "../iterate/deferred-pass.ts";

const GRID_SIZE = { width: COLUMNS, height: ROWS };
const WINDOW_POSITIONS = { width: COLUMNS - WINDOW_COLUMNS + 1, height: ROWS - WINDOW_ROWS + 1 };
const ONE_TEXEL = { width: 1, height: 1 };

/**
 * Puts live frames on the canvas, and dims them while they flash. Its passes are in glsl/limiter/. All of its state is
 * in textures, so it reads nothing back.
 */
export class FlashLimiter {
  readonly #gpu: Gpu;
  readonly #frame: Target;
  readonly #flashingArea: Target;
  /** Ping-pong buffers: [previous frame, current frame]. */
  readonly #changes: [Target, Target];
  /** Ping-pong buffers, in the same order. */
  readonly #secondsSinceFlash: [Target, Target];
  #lastTime: number | undefined;

  constructor(gpu: Gpu) {
    const { RGBA8, RGBA32F, LINEAR } = gpu.gl;
    this.#gpu = gpu;
    this.#frame = new Target(gpu, RGBA8, LINEAR);
    this.#flashingArea = new Target(gpu, RGBA32F).resize(WINDOW_POSITIONS);
    this.#changes = [new Target(gpu, RGBA32F).resize(GRID_SIZE, 2), new Target(gpu, RGBA32F).resize(GRID_SIZE, 2)];
    this.#secondsSinceFlash = [new Target(gpu, RGBA32F).resize(ONE_TEXEL), new Target(gpu, RGBA32F).resize(ONE_TEXEL)];
  }

  /**
   * Shows a frame on a canvas of `size`. `time` is in seconds. Flashes are tracked even while `limits` is false, so
   * that turning the limiter on takes effect at once.
   */
  show(pass: DeferredPass, size: Size, time: number, limits: boolean): void {
    const gpu = this.#gpu;
    const run = (name: string, to: Surface, uniforms: Uniforms): void =>
      gpu.draw(
        gpu.program({ files: [`limiter/${name}.glsl`], defines: { COLUMNS, ROWS, SIMULTANEOUS_SECONDS, AREA_SHARE } }),
        to,
        uniforms,
      );
    const timeStep = { seconds: time - (this.#lastTime ?? time), isFirst: this.#lastTime === undefined };
    const [previousChanges, changes] = this.#changes;
    const [previousSeconds, secondsSinceFlash] = this.#secondsSinceFlash;
    drawPass(gpu, pass, "rgba", this.#frame.resize(pass.size));
    const frame = this.#frame.texture;
    run("luminance-changes", changes, { ...timeStep, frame, previous: previousChanges.textures });
    run("flashing-area", this.#flashingArea, { changes: changes.textures });
    run("time-since-flash", secondsSinceFlash, {
      ...timeStep,
      flashingArea: this.#flashingArea.texture,
      previous: previousSeconds.texture,
    });
    run("dim", gpu.screen(size), {
      frame,
      size: [size.width, size.height],
      secondsSinceFlash: secondsSinceFlash.texture,
      limits,
    });
    this.#changes.reverse();
    this.#secondsSinceFlash.reverse();
    this.#lastTime = time;
  }
}

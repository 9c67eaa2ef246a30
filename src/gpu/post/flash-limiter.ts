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
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import { type DeferredPass, drawPass } from "../iterate/deferred-pass.ts";

const CELLS = { width: COLUMNS, height: ROWS };
const FIELDS = { width: COLUMNS - WINDOW_COLUMNS + 1, height: ROWS - WINDOW_ROWS + 1 };
const ONE = { width: 1, height: 1 };

/** Puts live pictures on the canvas, dimmed while they flash. All of its state is in textures, so it reads nothing back. */
export class FlashLimiter {
  readonly #gpu: Gpu;
  readonly #frame: Target;
  readonly #fields: Target;
  /** The last frame's first. */
  readonly #cells: [Target, Target];
  readonly #calm: [Target, Target];
  #lastTime: number | undefined;

  constructor(gpu: Gpu) {
    const { RGBA8, RGBA32F, LINEAR } = gpu.gl;
    this.#gpu = gpu;
    this.#frame = new Target(gpu, RGBA8, LINEAR);
    this.#fields = new Target(gpu, RGBA32F).resize(FIELDS);
    this.#cells = [new Target(gpu, RGBA32F).resize(CELLS, 2), new Target(gpu, RGBA32F).resize(CELLS, 2)];
    this.#calm = [new Target(gpu, RGBA32F).resize(ONE), new Target(gpu, RGBA32F).resize(ONE)];
  }

  /** `time` is in seconds. It watches even when it does not limit, so that turning it on takes effect at once. */
  show(picture: DeferredPass, size: Size, time: number, limits: boolean): void {
    const gpu = this.#gpu;
    const pass = (name: string, to: Parameters<Gpu["draw"]>[1], uniforms: Uniforms): void =>
      gpu.draw(
        gpu.program({ files: [`limiter/${name}.glsl`], defines: { COLUMNS, ROWS, SIMULTANEOUS_SECONDS, AREA_SHARE } }),
        to,
        uniforms,
      );
    const step = { seconds: time - (this.#lastTime ?? time), isFirst: this.#lastTime === undefined };
    const [oldCells, cells] = this.#cells;
    const [oldCalm, calm] = this.#calm;
    drawPass(gpu, picture, "rgba", this.#frame.resize(picture.size));
    const frame = this.#frame.texture;
    pass("cells", cells, { ...step, frame, before: oldCells.textures });
    pass("fields", this.#fields, { cells: cells.textures });
    pass("calm", calm, { ...step, fields: this.#fields.texture, before: oldCalm.texture });
    pass("dimmed", gpu.screen(size), { frame, size: [size.width, size.height], calm: calm.texture, limits });
    this.#cells.reverse();
    this.#calm.reverse();
    this.#lastTime = time;
  }
}

import { itemAt } from "../../base/lists.ts";
import { backdropShader } from "../../passes/layers.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { DeferredPass } from "./deferred-pass.ts";

/** Blends layers that have fields of their own, each over a texture of all that lies below. */
export class Backdrops {
  readonly #gpu: Gpu;
  /** Ping-pong buffers. */
  readonly #targets: readonly Target[];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#targets = [0, 1].map(() => new Target(gpu, gpu.gl.RGBA16F));
  }

  /**
   * Takes the pass that shades each of a scene's field groups, from the bottom up, and draws all but the last. Returns the
   * last, with its backdrop.
   */
  topOf(passes: readonly DeferredPass[]): DeferredPass {
    let backdrop: Uniforms = {};
    for (const [index, { shader, uniforms, size }] of passes.slice(0, -1).entries()) {
      const target = itemAt(this.#targets, index % 2).resize(size);
      this.#gpu.draw(this.#gpu.program(backdropShader(shader)), target, { ...uniforms, ...backdrop });
      backdrop = { backdrop: target.texture };
    }
    const top = itemAt(passes, passes.length - 1);
    return { ...top, uniforms: { ...top.uniforms, ...backdrop } };
  }
}

import { clamp } from "../../math/scalar.ts";
import type { Lanes } from "../../passes/iterate/field.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import { overlay } from "../../scene/overlay.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { DeferredPass } from "../iterate/deferred-pass.ts";

/** The wipe's front is estimated from a grid with this many points along each side. */
const GRID = 24;
/** The share of the picture that lies within the wipe's soft front at one time. */
const SOFTNESS = 0.12;

const orderShader = (lanes: Lanes, channel = 0): Shader => ({
  files: ["composite/wipe-order.glsl"],
  defines: { LANES: 1, FIELD_LANES: lanes, COUNT_CHANNEL: channel },
});
const RANKS: Shader = { files: ["composite/wipe-ranks.glsl"], defines: { GRID } };
const FRONT: Shader = { files: ["composite/wipe-front.glsl"], defines: { GRID } };

export const WIPE_SHADERS = [orderShader(1), orderShader(4), orderShader(1, 3), RANKS, FRONT];

/**
 * Computes the textures of a wipe, which replaces a picture in the order of its escape counts, from far outside toward
 * the set.
 */
export class Wipe {
  readonly #gpu: Gpu;
  readonly #order: Target;
  readonly #ranked: Target;
  readonly #front: Target;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#order = new Target(gpu, gpu.gl.R32F);
    this.#ranked = new Target(gpu, gpu.gl.RG32F);
    this.#front = new Target(gpu, gpu.gl.RG32F);
  }

  /**
   * Draws the wipe's order and front for the outgoing shot, and gives them as uniforms of
   * glsl/composite/composite.glsl.
   */
  uniformsFor(
    { scene, size: wholeSize, tile }: RenderRequest,
    { size, counts }: DeferredPass,
    progress: number,
  ): Uniforms {
    if (!counts) throw new Error("A wipe needs a pass with its escape counts.");
    const gpu = this.#gpu;
    const { field, channel, camera = scene } = counts;
    const { middle, right, down } = overlay({ scene, size }, { scene: camera, size: field.size });
    const originAlong = (axis: 0 | 1, side: number): number =>
      side / 2 + middle[axis] - (right[axis] * (size.width - 1) + down[axis] * (size.height - 1)) / 2;
    gpu.draw(gpu.program(orderShader(field.lanes, channel)), this.#order.resize(size), {
      field: [field.target.texture],
      origin: [originAlong(0, field.size.width), originAlong(1, field.size.height)],
      axes: [...right, ...down],
      fieldSize: [field.size.width, field.size.height],
      size: [wholeSize.width, wholeSize.height],
      corner: tile?.corner ?? [0, 0],
      limit: iterationLimit(scene),
    });
    const order = this.#order.texture;
    gpu.draw(gpu.program(RANKS), this.#ranked.resize({ width: GRID, height: GRID }), { order });
    const reached = progress * (1 + SOFTNESS);
    gpu.draw(gpu.program(FRONT), this.#front.resize({ width: 1, height: 1 }), {
      ranked: this.#ranked.texture,
      shares: [clamp(reached - SOFTNESS, 0, 1), clamp(reached, 0, 1)],
    });
    return { order, front: this.#front.texture };
  }
}

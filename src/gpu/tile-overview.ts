import { scaleSize } from "../math/geometry.ts";
import { glowSettingsOf } from "../passes/post.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import type { Uniform } from "../shader/uniforms.ts";
import { Wipe } from "./composite/wipe.ts";
import type { Gpu } from "./gl/gpu.ts";
import type { Work } from "./gl/work.ts";
import { ShotRenderer } from "./shot-renderer.ts";

/** The most pixels along the longer side of an overview. */
const OVERVIEW_SIDE = 1536;

/** The textures that depend on the whole of a shot's picture, which a tile of it cannot make by itself. */
export interface WholePictureTextures {
  readonly glow?: Uniform | undefined;
  readonly wipeFront?: Uniform | undefined;
}

/**
 * Renders an overview, a small picture of a whole shot, and keeps the textures that all of that shot's tiles need from
 * it.
 */
export class TileOverview {
  readonly #renderer: ShotRenderer;
  readonly #wipe: Wipe;
  #latest: { readonly key: string; readonly textures: WholePictureTextures } | undefined;

  constructor(gpu: Gpu) {
    this.#renderer = new ShotRenderer(gpu);
    this.#wipe = new Wipe(gpu);
  }

  /** `wipeProgress` is given only for the outgoing shot of a wipe. */
  *texturesFor(request: RenderRequest, wipeProgress: number | undefined): Work<WholePictureTextures> {
    const { scene, size, samples } = request;
    if (wipeProgress === undefined && !glowSettingsOf(scene)) return {};
    const key = JSON.stringify([scene, wipeProgress, request.trails]);
    if (this.#latest?.key === key) return this.#latest.textures;

    const smallSize = scaleSize(size, Math.min(OVERVIEW_SIDE / Math.max(size.width, size.height), 1));
    const small = { ...request, size: smallSize, samples: Math.max(samples, 4), subframes: undefined, tile: undefined };
    const pass = yield* this.#renderer.render(small);
    const wipeFront = wipeProgress === undefined ? undefined : this.#wipe.uniformsFor(small, pass, wipeProgress).front;
    this.#latest = { key, textures: { glow: pass.uniforms.glow, wipeFront } };
    return this.#latest.textures;
  }
}

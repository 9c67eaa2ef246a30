import { createTexture } from "twgl.js";
import type { Size, Tile } from "../../math/geometry.ts";
import type { ShownTitle } from "../../scene/title.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import { type TitleImage, TitleRasteriser } from "../../titles/rasteriser.ts";
import type { Gpu } from "../gl/gpu.ts";

/** The texture of a frame's titles, which is uploaded only when they change. */
export class TitleTexture {
  readonly #gpu: Gpu;
  #rasteriser: TitleRasteriser | undefined;
  #texture: WebGLTexture | undefined;
  #uploaded: TitleImage | undefined;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  /** Rasterises and uploads the titles if they have changed, and gives the uniforms of glsl/composite/titles.glsl. */
  uniformsFor(titles: readonly ShownTitle[], size: Size, assets: TitleAssets, tile?: Tile): Uniforms {
    const { gl } = this.#gpu;
    this.#rasteriser ??= new TitleRasteriser();
    this.#texture ??= createTexture(gl, { width: 1, height: 1, minMag: gl.NEAREST });
    const image = this.#rasteriser.titleImageOf(titles, size, assets, tile);
    if (this.#uploaded !== image) {
      gl.bindTexture(gl.TEXTURE_2D, this.#texture);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, image.canvas);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
      this.#uploaded = image;
    }
    return { titles: this.#texture, titlesCorner: image.corner };
  }
}

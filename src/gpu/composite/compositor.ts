import { createTexture } from "twgl.js";
import { type Size, sameSize, type Tile } from "../../math/geometry.ts";
import { withTitles } from "../../passes/post.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import type { Shader } from "../../passes/shader/source.ts";
import type { Uniforms } from "../../passes/shader/uniforms.ts";
import type { Composition } from "../../timeline/evaluate/composition.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import type { Leaving } from "../../timeline/evaluate/shot-timelines.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import { type TitleImage, TitleRasteriser } from "../../titles/rasteriser.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";
import { type DeferredPass, drawPass, withOutput } from "../iterate/deferred-pass.ts";
import { WIPE_SHADERS, Wipe } from "./wipe.ts";

function stagedShader(transition: Leaving["type"] | undefined, hasTitles: boolean): Shader {
  const defines = { LEAVING: transition !== undefined, WIPE: transition === "wipe", TITLES: hasTitles };
  return { files: ["composite/composite.glsl"], defines };
}

/** The programs that a timeline's transitions and titles need; none if it has neither. */
export function stageShaders(timeline: Timeline): Shader[] {
  const scopes = allScopes(timeline);
  const used = new Set(
    scopes.flatMap(({ shots }) => shots.flatMap(({ transition, second }) => [transition.type, second && "crossfade"])),
  );
  const transitions = (["crossfade", "wipe"] as const).filter((type) => used.has(type));
  const plain = transitions.map((type) => stagedShader(type, false));
  const hasTitles = scopes.some(({ titles }) => titles.length > 0);
  const titled = hasTitles ? [undefined, ...transitions].map((type) => stagedShader(type, true)) : [];
  return [
    ...[...plain, ...titled].map((shader) => withOutput(shader, "rgba")),
    ...(used.has("wipe") ? WIPE_SHADERS : []),
  ];
}

/** A shot that is leaving, drawn and kept until the stage is given another. */
export interface Kept {
  readonly type: Leaving["type"];
  readonly uniforms: Uniforms;
}

/** Joins finished shots by their transition, and lays the titles over them. */
export class Compositor {
  readonly #gpu: Gpu;
  readonly #entering: Target;
  readonly #leaving: Target;
  readonly #wipe: Wipe;
  #rasteriser: TitleRasteriser | undefined;
  #titles: { readonly texture: WebGLTexture; readonly titleImage: TitleImage } | undefined;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#entering = filteredTarget(gpu);
    this.#leaving = filteredTarget(gpu);
    this.#wipe = new Wipe(gpu);
  }

  keep(
    { scene, type, progress }: NonNullable<Composition["leaving"]>,
    picture: DeferredPass,
    { size, tile }: RenderRequest,
  ): Kept {
    drawPass(this.#gpu, picture, "values", this.#leaving.shape(picture.size));
    const wipe = type === "wipe" && this.#wipe.across(scene, picture, progress, size, tile?.corner);
    return { type, uniforms: { ...wipe, progress, leaving: this.#leaving.texture } };
  }

  /** The picture itself, if there is nothing to add. Titles are drawn at `fullSize`, though the shots may be smaller. */
  join(
    picture: DeferredPass,
    kept: Kept | undefined,
    titles: Composition["titles"],
    titleAssets: TitleAssets,
    fullSize: Size,
    tile?: Tile,
  ): DeferredPass {
    if (!kept && titles.length === 0) return picture;
    const titled = !kept && (tile || sameSize(picture.size, fullSize)) && withTitles(picture.shader);
    if (titled) {
      const uniforms = { ...picture.uniforms, ...this.#titleUniforms(titles, fullSize, titleAssets, tile) };
      return { size: picture.size, shader: titled, uniforms };
    }
    drawPass(this.#gpu, picture, "values", this.#entering.shape(picture.size));
    const size = titles.length > 0 && !tile ? fullSize : picture.size;
    return {
      size,
      shader: stagedShader(kept?.type, titles.length > 0),
      uniforms: {
        ...kept?.uniforms,
        ...(titles.length > 0 && this.#titleUniforms(titles, fullSize, titleAssets, tile)),
        size: [size.width, size.height],
        entering: this.#entering.texture,
      },
    };
  }

  #titleUniforms(titles: Composition["titles"], size: Size, titleAssets: TitleAssets, tile?: Tile): Uniforms {
    const { gl } = this.#gpu;
    this.#rasteriser ??= new TitleRasteriser();
    const titleImage = this.#rasteriser.titleImageOf(titles, size, titleAssets, tile);
    const texture = this.#titles?.texture ?? createTexture(gl, { width: 1, height: 1, minMag: gl.NEAREST });
    if (this.#titles?.titleImage !== titleImage) {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, titleImage.canvas);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    }
    this.#titles = { texture, titleImage };
    return { titles: texture, titlesCorner: titleImage.corner };
  }
}

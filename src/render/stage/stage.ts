import { createTexture } from "twgl.js";
import { type Size, sameSize, type Tile } from "../../math/geometry.ts";
import type { Composition } from "../../timeline/composition.ts";
import { allLayers } from "../../timeline/layers.ts";
import type { Leaving } from "../../timeline/strands.ts";
import type { Timeline } from "../../timeline/timeline.ts";
import { withTitles } from "../effects/finish.ts";
import type { Exposure } from "../exposure.ts";
import type { Gpu } from "../gpu.ts";
import { drawPicture, type Picture, withOutput } from "../picture.ts";
import type { Shader } from "../shader-source.ts";
import { filteredTarget, type Target } from "../target.ts";
import type { Uniforms } from "../uniforms.ts";
import type { Artwork } from "./artwork.ts";
import { Lettering, type Sheet } from "./lettering.ts";
import { WIPE_SHADERS, Wipe } from "./wipe.ts";

function stagedShader(transition: Leaving["type"] | undefined, hasTitles: boolean): Shader {
  const defines = { LEAVING: transition !== undefined, WIPE: transition === "wipe", TITLES: hasTitles };
  return { files: ["stage/staged-color.glsl"], defines };
}

/** The programs that a timeline's transitions and titles need; none if it has neither. */
export function stageShaders(timeline: Timeline): Shader[] {
  const layers = allLayers(timeline);
  const used = new Set(
    layers.flatMap(({ shots }) => shots.flatMap(({ transition, second }) => [transition.type, second && "crossfade"])),
  );
  const transitions = (["crossfade", "wipe"] as const).filter((type) => used.has(type));
  const plain = transitions.map((type) => stagedShader(type, false));
  const hasTitles = layers.some(({ titles }) => titles.length > 0);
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
export class Stage {
  readonly #gpu: Gpu;
  readonly #entering: Target;
  readonly #leaving: Target;
  readonly #wipe: Wipe;
  #lettering: Lettering | undefined;
  #titles: { readonly texture: WebGLTexture; readonly sheet: Sheet } | undefined;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#entering = filteredTarget(gpu);
    this.#leaving = filteredTarget(gpu);
    this.#wipe = new Wipe(gpu);
  }

  keep(
    { scene, type, progress }: NonNullable<Composition["leaving"]>,
    picture: Picture,
    { size, tile }: Exposure,
  ): Kept {
    drawPicture(this.#gpu, picture, "values", this.#leaving.shape(picture.size));
    const wipe = type === "wipe" && this.#wipe.across(scene, picture, progress, size, tile?.corner);
    return { type, uniforms: { ...wipe, progress, leaving: this.#leaving.texture } };
  }

  /** The picture itself, if there is nothing to add. Titles are drawn at `fullSize`, though the shots may be smaller. */
  join(
    picture: Picture,
    kept: Kept | undefined,
    titles: Composition["titles"],
    artwork: Artwork,
    fullSize: Size,
    tile?: Tile,
  ): Picture {
    if (!kept && titles.length === 0) return picture;
    const titled = !kept && (tile || sameSize(picture.size, fullSize)) && withTitles(picture.shader);
    if (titled) {
      const uniforms = { ...picture.uniforms, ...this.#titleUniforms(titles, fullSize, artwork, tile) };
      return { size: picture.size, shader: titled, uniforms };
    }
    drawPicture(this.#gpu, picture, "values", this.#entering.shape(picture.size));
    const size = titles.length > 0 && !tile ? fullSize : picture.size;
    return {
      size,
      shader: stagedShader(kept?.type, titles.length > 0),
      uniforms: {
        ...kept?.uniforms,
        ...(titles.length > 0 && this.#titleUniforms(titles, fullSize, artwork, tile)),
        size: [size.width, size.height],
        entering: this.#entering.texture,
      },
    };
  }

  #titleUniforms(titles: Composition["titles"], size: Size, artwork: Artwork, tile?: Tile): Uniforms {
    const { gl } = this.#gpu;
    this.#lettering ??= new Lettering();
    const sheet = this.#lettering.sheetOf(titles, size, artwork, tile);
    const texture = this.#titles?.texture ?? createTexture(gl, { width: 1, height: 1, minMag: gl.NEAREST });
    if (this.#titles?.sheet !== sheet) {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, sheet.canvas);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    }
    this.#titles = { texture, sheet };
    return { titles: texture, titlesCorner: sheet.corner };
  }
}

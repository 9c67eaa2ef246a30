// The post pass applies a shot's effects to its frame, which is in linear light. It is one shader: glsl/post/post.glsl.
import { glslFileOf } from "../features/feature.ts";
import type { Size, Span, Tile, Vector } from "../math/geometry.ts";
import { EFFECTS, effectsOf, type SceneEffect } from "../scene/features.ts";
import type { Scene } from "../scene/parameters.ts";
import { callsMacro } from "../shader/macros.ts";
import type { Shader } from "../shader/source.ts";
import type { Uniforms } from "../shader/uniforms.ts";

export const POST_FILE = "post/post.glsl";

/** Rows past the visible area that a bilinear tap may reach, and one neighbour of those for sharpening. */
const FILTER_ROWS = 2;

/** The effects that are in the post shader while these effects are on. */
function compiledWith(effects: readonly SceneEffect[]): SceneEffect[] {
  return EFFECTS.filter((effect) => effect.isAlwaysCompiled || effects.includes(effect));
}

export function postShader(effects: readonly SceneEffect[]): Shader {
  const compiled = compiledWith(effects);
  const functions = (wanted: SceneEffect["stage"]) =>
    compiled.filter(({ stage }) => stage === wanted).map(({ glsl }) => glsl);
  return {
    files: [POST_FILE],
    defines: {
      ...callsMacro("EFFECTS_BEFORE_TONE_MAPPING", "pixel", functions("before tone mapping")),
      ...callsMacro("EFFECTS_AFTER_TONE_MAPPING", "pixel", functions("after tone mapping")),
    },
    lists: { effects: compiled.map((effect) => glslFileOf("effects", effect)) },
  };
}

/** The post shader with the titles laid over its result, which saves a pass. Undefined for any other shader. */
export function withTitles(shader: Shader): Shader | undefined {
  return shader.files[0] === POST_FILE ? { ...shader, defines: { TITLES: true, ...shader.defines } } : undefined;
}

/** Every uniform of the post shader but its textures. `size` is the whole picture's, even when only a tile is drawn. */
export function postUniforms(scene: Scene, size: Size, tile: Tile = { corner: [0, 0], size }): Uniforms {
  return {
    ...Object.assign({}, ...compiledWith(effectsOf(scene)).map((effect) => effect.uniforms(scene, size))),
    size: [size.width, size.height],
    corner: tile.corner,
    frameSize: [tile.size.width, tile.size.height],
  };
}

/** The settings of the glow texture, if an effect that is on reads it. */
export function glowSettingsOf(scene: Scene): ReturnType<NonNullable<SceneEffect["glow"]>> | undefined {
  return effectsOf(scene)
    .find(({ glow }) => glow)
    ?.glow?.(scene);
}

/** The furthest that a scene's effects sample from a pixel, in whole pixels, along a side of this length. */
export function reachOf(scene: Scene, side: number): number {
  return Math.ceil(Math.max(0, ...effectsOf(scene).map(({ reach }) => reach?.(scene, side) ?? 0)));
}

/** The half-width and the half-height, in pixels, of the part of the picture that no effect hides. */
export function visibleAreaOf(scene: Scene, size: Size): Vector {
  const areas = effectsOf(scene).flatMap(({ visibleArea }) => (visibleArea ? [visibleArea(scene, size)] : []));
  return [Math.min(size.width / 2, ...areas.map(([x]) => x)), Math.min(size.height / 2, ...areas.map(([, y]) => y))];
}

/** The rows of a frame that the post pass reads. The other rows are hidden, and need not be rendered. */
export function visibleRows(scene: Scene, size: Size): Span {
  const halfHeight = visibleAreaOf(scene, size)[1] + reachOf(scene, size.height) + FILTER_ROWS;
  // The first row is a multiple of four, since rasterisers shade aligned blocks.
  const first = 4 * Math.floor(Math.max(size.height / 2 - halfHeight, 0) / 4);
  return [first, size.height - 2 * first];
}

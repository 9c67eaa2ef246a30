import { keysOf } from "../base/lists.ts";
import type { Span } from "../gpu/gl/gpu.ts";
import { linearOfOklab, oklabOf } from "../math/color.ts";
import type { Size, Tile, Vector } from "../math/geometry.ts";
import { mix } from "../math/scalar.ts";
import { DEFAULT_SCENE, type ParameterName, type Scene } from "../scene/parameters.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import type { Shader } from "./shader/source.ts";
import type { Uniforms } from "./shader/uniforms.ts";

/** The effects that are dear enough to be compiled in only while they are on, with their defines. */
const COMPILED = {
  bloom: "BLOOM",
  aberration: "ABERRATION",
  contrast: "CONTRAST",
  scanlines: "SCANLINES",
  grain: "GRAIN",
} as const;
const EFFECTS = [...keysOf(COMPILED), "exposure", "saturation", "vignette", "flash", "fade", "letterbox"] as const;

export const FINISH_FILE = "post/post.glsl";

export type Effect = (typeof EFFECTS)[number];

export const NO_EFFECTS: Partial<Scene> = Object.fromEntries(EFFECTS.map((name) => [name, DEFAULT_SCENE[name]]));

const isOn = (scene: Scene, name: ParameterName): boolean => scene[name] !== DEFAULT_SCENE[name];

export function effectsOf(scene: Scene): Effect[] {
  return EFFECTS.filter((name) => isOn(scene, name));
}

export function finishShader(effects: readonly Effect[]): Shader {
  const defines = Object.fromEntries(keysOf(COMPILED).map((name) => [COMPILED[name], effects.includes(name)]));
  return { files: [FINISH_FILE], defines };
}

/** The effects' shader with the titles laid over its result, which saves a pass. Undefined for any other shader. */
export function withTitles(shader: Shader): Shader | undefined {
  return shader.files[0] === FINISH_FILE ? { ...shader, defines: { TITLES: true, ...shader.defines } } : undefined;
}

/** Every set of effects with its own program that a timeline may reach; none if it has no effects. */
export function effectSets({ scene, tracks, drivers }: Timeline): Effect[][] {
  const moving = EFFECTS.filter((name) => name in tracks || name in drivers);
  const steady = effectsOf(scene).filter((name) => !moving.includes(name));
  if (moving.length + steady.length === 0) return [];
  return moving
    .filter((name) => name in COMPILED)
    .reduce((sets, name) => sets.flatMap((set) => [set, [...set, name]]), [steady]);
}

/** Pixels by which the effects look to either side, along a side of this length. The glow is of the whole picture. */
export const reachOf = ({ aberration }: Scene, side: number): number => Math.ceil(0.01 * aberration * side);

/** The half-width and the half-height, in pixels, that the letterbox leaves. */
export function openingOf({ letterbox, letterboxAspect }: Scene, { width, height }: Size): Vector {
  const half = (side: number, boxed: number): number => mix(side, Math.min(boxed, side), letterbox) / 2;
  return [half(width, height * letterboxAspect), half(height, width / letterboxAspect)];
}

/** Rows past the letterbox's edge that a bilinear tap may reach, and a neighbour of those. */
const FILTER_ROWS = 2;

/** The rows of a picture that the effects read. The letterbox hides the rest, which need not be drawn. */
export function visibleRows(scene: Scene, size: Size): Span {
  const reach = openingOf(scene, size)[1] + reachOf(scene, size.height) + FILTER_ROWS;
  // A multiple of four, since rasterisers shade aligned blocks.
  const first = 4 * Math.floor(Math.max(size.height / 2 - reach, 0) / 4);
  return [first, size.height - 2 * first];
}

/** All but the textures. */
export function finishUniforms(scene: Scene, { width, height }: Size, tile?: Tile): Uniforms {
  const { aberration, bloom, contrast, saturation, vignette, flash, scanlines, scanlineCount, grain, fade } = scene;
  return {
    ...{ aberration, bloom, contrast, saturation, vignette, flash, scanlines, scanlineCount, grain, fade },
    size: [width, height],
    corner: tile?.corner ?? [0, 0],
    frameSize: [tile?.size.width ?? width, tile?.size.height ?? height],
    gain: 2 ** scene.exposure,
    grainSeed: Math.round(scene.grainSeed),
    fadeLight: linearOfOklab(oklabOf(scene.fadeColor)),
    opening: openingOf(scene, { width, height }),
  };
}

import { keysOf } from "../../base/lists.ts";
import { linearOfOklab, oklabOf } from "../../math/color.ts";
import type { Size, Tile } from "../../math/geometry.ts";
import { mix } from "../../math/scalar.ts";
import { DEFAULT_SCENE, type ParameterName, type Scene } from "../../scene/parameters.ts";
import type { Timeline } from "../../timeline/timeline.ts";
import type { Shader } from "../shader-source.ts";
import type { Uniforms } from "../uniforms.ts";

/** The effects that are dear enough to be compiled in only while they are on, with their defines. */
const COMPILED = {
  bloom: "BLOOM",
  aberration: "ABERRATION",
  contrast: "CONTRAST",
  scanlines: "SCANLINES",
  grain: "GRAIN",
} as const;
const EFFECTS = [...keysOf(COMPILED), "exposure", "saturation", "vignette", "flash", "fade", "letterbox"] as const;

export type Effect = (typeof EFFECTS)[number];

export const NO_EFFECTS: Partial<Scene> = Object.fromEntries(EFFECTS.map((name) => [name, DEFAULT_SCENE[name]]));

const isOn = (scene: Scene, name: ParameterName): boolean => scene[name] !== DEFAULT_SCENE[name];

export function effectsOf(scene: Scene): Effect[] {
  return EFFECTS.filter((name) => isOn(scene, name));
}

export function finishShader(effects: readonly Effect[]): Shader {
  const defines = Object.fromEntries(keysOf(COMPILED).map((name) => [COMPILED[name], effects.includes(name)]));
  return { files: ["effects/finished-color.glsl"], defines };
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

/** All but the textures. */
export function finishUniforms(scene: Scene, { width, height }: Size, tile?: Tile): Uniforms {
  const { aberration, bloom, contrast, saturation, vignette, flash, scanlines, scanlineCount, grain, fade } = scene;
  const half = (side: number, boxed: number): number => mix(side, Math.min(boxed, side), scene.letterbox) / 2;
  return {
    ...{ aberration, bloom, contrast, saturation, vignette, flash, scanlines, scanlineCount, grain, fade },
    size: [width, height],
    corner: tile?.corner ?? [0, 0],
    frameSize: [tile?.size.width ?? width, tile?.size.height ?? height],
    gain: 2 ** scene.exposure,
    grainSeed: Math.round(scene.grainSeed),
    fadeLight: linearOfOklab(oklabOf(scene.fadeColor)),
    opening: [half(width, height * scene.letterboxAspect), half(height, width / scene.letterboxAspect)],
  };
}

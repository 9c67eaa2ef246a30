// The field is what the iterate pass leaves for the shade pass: a few numbers, or channels, for each pixel.

import { isWarped, warpUniforms } from "../../features/warps.ts";
import { log10 } from "../../math/exact.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import { coloringsOf } from "../../scene/features.ts";
import { fieldGroupsOf, sharersOf } from "../../scene/field-groups.ts";
import type { Scene } from "../../scene/parameters.ts";
import { forEachMacro } from "../../shader/macros.ts";
import { INSIDE } from "../../shader/sentinel-counts.ts";
import type { Defines, Shader } from "../../shader/source.ts";
import { cameraOf } from "../../values/camera.ts";
import { isLandscape } from "../../values/landscape.ts";
import { isProjected, isRound } from "../../values/projection.ts";
import type { GroundScene } from "../landscape/ground-map.ts";
import { DISC_CHANNELS } from "../projection.ts";
import { type ActiveStatistic, statisticsOf } from "./statistics.ts";

/** The number of points that one fragment iterates. See glsl/lanes/lanes.glsl. */
export type Lanes = 1 | 4;

/** The numbers that `still --data` can write. */
export const DATA_KINDS = ["count", "smooth", "distance"] as const;
export type DataKind = (typeof DATA_KINDS)[number];

/** What a field is computed for: a picture, or one kind of number. */
export type FieldUse = DataKind | "picture";

/** What a field holds besides the escape count. */
export interface FieldContents {
  /** The precision that the distance estimate needs, if it is needed at all. */
  readonly distance: "float" | "half" | undefined;
  /** Whether it holds the direction away from the set. */
  readonly outward: boolean;
  readonly statistics: readonly ActiveStatistic[];
}

/** Where a field's contents are stored. */
export interface FieldLayout {
  /** The precision that each channel needs. Channel 0 is the escape count. */
  readonly channels: readonly ("float" | "half")[];
  /** The defines that glsl/lanes/field-sample.glsl needs. */
  readonly defines: Defines;
}

/** log₁₀ of the zooms between which the distance is mixed into the smooth colouring. */
export const CONTRAST_DEPTHS = [12, 20] as const;
const FULL_CONTRAST = 0.6;

/** The weight, from 0 to 1, of the distance from the set in a point's position in the palette. */
export function distanceShare({ coloring, depthContrast, depthOffset, zoom }: Scene): number {
  if (coloring !== "smooth") return coloring === "distance" ? 1 : 0;
  const [from, to] = CONTRAST_DEPTHS;
  return FULL_CONTRAST * depthContrast * smoothstep(clamp((log10(zoom) - depthOffset - from) / (to - from), 0, 1));
}

/** Whether the pictures that share a scene's field read whole escape counts, smooth ones, or both. */
export function countsOf(scene: Scene): "whole" | "smooth" | "both" {
  const isSmooth = sharersOf(scene).map(({ coloring }) => coloring === "smooth");
  if (!isSmooth.includes(true)) return "whole";
  return isSmooth.includes(false) ? "both" : "smooth";
}

export function fieldContents(scene: Scene, use: FieldUse = "picture"): FieldContents {
  if (use !== "picture") return { distance: use === "distance" ? "float" : undefined, outward: false, statistics: [] };
  const sharers = sharersOf(scene);
  const needs = sharers.flatMap(coloringsOf).map((coloring) => coloring.needs);
  const outward = needs.includes("outward");
  const needsFullDistance =
    needs.includes("distance") || sharers.some((picture) => distanceShare(picture) > 0) || isLandscape(scene);
  // The outward direction comes with a distance for lighting, whose slope levels out long before the range of a half
  // float ends.
  const distance = needsFullDistance ? "float" : outward ? "half" : undefined;
  return { distance, outward, statistics: statisticsOf(scene) };
}

export function fieldLayout(scene: Scene, use: FieldUse = "picture"): FieldLayout {
  const { distance, outward, statistics } = fieldContents(scene, use);
  const channels: ("float" | "half")[] = ["float"];
  /** Appends channels, and returns the index of the first. */
  const append = (...precisions: typeof channels): number => channels.push(...precisions) - precisions.length;
  const DISTANCE = distance !== undefined && append(distance);
  const OUTWARD = outward && append("half", "half");
  const COUNT_FRACTION = use === "picture" && countsOf(scene) === "both";
  const statisticChannels = statistics
    .flatMap(({ statistic }) => Object.entries(statistic.channels))
    .concat(isRound(scene) ? DISC_CHANNELS.map((name) => [name, "float"]) : [])
    .concat(COUNT_FRACTION ? [["countFraction", "half"]] : [])
    .map(([name, precision]) => [name, append(precision)]);
  return {
    channels,
    defines: { DISTANCE, OUTWARD, COUNT_FRACTION, ...forEachMacro("FOR_EACH_STATISTIC_CHANNEL", statisticChannels) },
  };
}

/** The keys of the layers that have fields of their own. One with its own camera ties the scene to that very view. */
function upperGroupKeys(scene: Scene): unknown[] {
  return fieldGroupsOf(scene)
    .slice(1)
    .map((group) => {
      const cameras = [scene, group].map((each) => JSON.stringify(cameraOf(each)));
      return [fractalKey(group), cameras[0] !== cameras[1] && cameras];
    });
}

/** A key that is equal for two scenes whose fields differ only by the camera. */
export function fractalKey(scene: GroundScene, use: FieldUse = "picture"): string {
  const { mode, formula, iterations, bailout, p, q, r, a, b } = scene;
  const constant = mode === "julia" ? scene.c : scene.start;
  const { distance, outward, statistics } = fieldContents(scene, use);
  const settings = statistics.map(({ coloring, settings }) => [coloring.name, settings]);
  // A warp is fixed to the screen, so no other camera can use its field.
  const warp = isWarped(scene) && [warpUniforms(scene), cameraOf(scene)];
  // Nor can another camera use the field of a projection.
  const projection = isProjected(scene) && [scene.projection, scene.tilt, cameraOf(scene)];
  const ground = typeof scene.groundMap === "object" ? [scene.groundMap, cameraOf(scene)] : isLandscape(scene);
  const placement = [scene.plane, warp, projection, ground];
  const fractal = [mode, formula, constant, iterations, bailout, scene.escape, scene.tolerance, p, q, r, a, b];
  return JSON.stringify([
    fractal,
    placement,
    distance !== undefined,
    outward,
    settings,
    use,
    countsOf(scene),
    upperGroupKeys(scene),
  ]);
}

/** The size in texels of a field's textures. With four lanes a texel holds one channel of a 2×2 block. */
export function attachmentSize({ width, height }: Size, lanes: Lanes): Size {
  return lanes === 4 ? { width: Math.ceil(width / 2), height: Math.ceil(height / 2) } : { width, height };
}

/** The number of RGBA textures that hold so many channels. */
export function attachmentCount(channels: number, lanes: Lanes): number {
  return Math.ceil((channels * lanes) / 4);
}

/** The shader that copies a scene's field from one number of lanes to another. */
export function repackShader(scene: Scene, from: Lanes, to: Lanes): Shader {
  const { channels, defines } = fieldLayout(scene);
  return {
    files: ["iterate/repack-field.glsl"],
    defines: {
      ...defines,
      LANES: to,
      OUTPUT_ATTACHMENTS: attachmentCount(channels.length, to),
      FIELD_LANES: from,
      FIELD_ATTACHMENTS: attachmentCount(channels.length, from),
    },
  };
}

/** The channel that holds a kind of number, in a field that was computed for it. */
export function dataChannel(kind: DataKind): number {
  return kind === "distance" ? 1 : 0;
}

/** Any larger count is INSIDE, which a float holds only roughly. */
const MAX_COUNT = INSIDE / 10;

/** A pixel's number as `--data` writes it, which is −1 inside the set. */
export function dataValue(count: number, value: number): number {
  return count > MAX_COUNT ? -1 : value;
}

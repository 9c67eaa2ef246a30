import { keysOf } from "../../base/lists.ts";
import { log10 } from "../../math/exact.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import { markSettings } from "../../orbit/marks.ts";
import type { Scene } from "../../scene/parameters.ts";
import { cameraOf } from "../../values/camera.ts";
import type { Defines, Shader } from "../shader/source.ts";
import { isWarped, warpUniforms } from "./warps.ts";

/** Pixels that one fragment iterates; see glsl/lanes/lanes.glsl. */
export type Lanes = 1 | 4;

export const DATA_KINDS = ["count", "smooth", "distance"] as const;
export type DataKind = (typeof DATA_KINDS)[number];

/** What a field is computed for. */
export type Reading = DataKind | "picture";

/** The numbers that are kept for each pixel. The defines give each optional part's first channel. */
export interface Layout {
  readonly channels: number;
  readonly defines: Defines;
}

/** Places the parts that have a width, one after another, behind the channels that are always there. */
export function layOut(fixedChannels: number, widths: Readonly<Record<string, number | false>>): Layout {
  const defines: Record<string, number> = {};
  let channels = fixedChannels;
  for (const name of keysOf(widths)) {
    if (!widths[name]) continue;
    defines[name] = channels;
    channels += widths[name];
  }
  return { channels, defines };
}

/** log₁₀ of the zooms over which the distance comes into the smooth colouring. */
export const CONTRAST_DEPTHS = [12, 20] as const;
const FULL_CONTRAST = 0.6;

/** How much the distance from the set has to do with a point's place in the palette. */
export function distanceShare({ coloring, depthContrast, zoom }: Scene): number {
  if (coloring !== "smooth") return coloring === "distance" ? 1 : 0;
  const [from, to] = CONTRAST_DEPTHS;
  return FULL_CONTRAST * depthContrast * smoothstep(clamp((log10(zoom) - from) / (to - from), 0, 1));
}

/** What iterating leaves for shading: the escape count, and what the looks that are on need. */
export function fieldLayout(scene: Scene, reading: Reading): Layout {
  if (reading !== "picture") return layOut(1, { DISTANCE: reading === "distance" && 1 });
  const inner = scene.interiorShading > 0 ? scene.interiorColoring : undefined;
  const { channels, defines } = layOut(1, {
    DISTANCE: (scene.outline > 0 || scene.light > 0 || distanceShare(scene) > 0) && 1,
    OUTWARD: scene.light > 0 && 2,
    TRAP: (scene.trap > 0 || inner === "trap") && 1,
    STRIPE: scene.stripes > 0 && 1,
    CELL: scene.decomposition > 0 && 1,
    INNER: inner !== undefined && inner !== "trap" && 1,
  });
  return { channels, defines: inner ? { ...defines, [`INNER_${inner.toUpperCase()}`]: true } : defines };
}

/** Equal for two scenes whose fields differ only by the camera. */
export function fractalKey(scene: Scene, reading: Reading): string {
  const { mode, formula, iterations, bailout, p, q, r, a, b } = scene;
  const { defines } = fieldLayout(scene, reading);
  const marks = "TRAP" in defines || "STRIPE" in defines ? markSettings(scene) : undefined;
  const shape = [
    mode,
    formula,
    mode === "julia" ? scene.c : scene.start,
    iterations,
    bailout,
    scene.escape,
    p,
    q,
    r,
    a,
    b,
  ];
  // A warp is fixed to the screen, so no other camera can use its field.
  const warp = isWarped(scene) && [warpUniforms(scene), cameraOf(scene)];
  return JSON.stringify([shape, warp, defines, marks, reading, scene.coloring === "smooth"]);
}

export function attachmentSize({ width, height }: Size, lanes: Lanes): Size {
  return lanes === 4 ? { width: Math.ceil(width / 2), height: Math.ceil(height / 2) } : { width, height };
}

export function attachmentCount(channels: number, lanes: Lanes): number {
  return Math.ceil((channels * lanes) / 4);
}

/** Copies a scene's field from one number of lanes to another. */
export function repackShader(scene: Scene, from: Lanes, to: Lanes): Shader {
  const { channels, defines } = fieldLayout(scene, "picture");
  const attachments = {
    FIELD_ATTACHMENTS: attachmentCount(channels, from),
    OUTPUT_ATTACHMENTS: attachmentCount(channels, to),
  };
  return {
    files: ["iterate/repack-field.glsl"],
    defines: { ...defines, ...attachments, LANES: to, FIELD_LANES: from },
  };
}

export function dataChannel(kind: DataKind): number {
  return kind === "distance" ? 1 : 0;
}

/** Anything larger is the shaders' INSIDE. */
const LARGEST_COUNT = 1e29;

/** A pixel's number as `--data` gives it: −1 inside. */
export function dataValue(count: number, value: number): number {
  return count > LARGEST_COUNT ? -1 : value;
}

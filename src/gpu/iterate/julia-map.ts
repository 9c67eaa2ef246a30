// A Julia map is a small field of a whole Julia set, in which glsl/iterate/julia-map.glsl looks up the ends of orbits.

import { formulaOf } from "../../expression/formula.ts";
import { NO_WARPS } from "../../features/warps.ts";
import { modulus } from "../../math/complex.ts";
import { log10, toVector } from "../../math/exact.ts";
import type { Size } from "../../math/geometry.ts";
import {
  attachmentCount,
  CONTRAST_DEPTHS,
  fieldContents,
  fieldLayout,
  fractalKey,
  repackShader,
} from "../../passes/iterate/field.ts";
import { shadesInterior } from "../../passes/iterate/kernel.ts";
import { allow, stepCostOf } from "../../passes/iterate/statistics.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import { hasPlane } from "../../scene/placement.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { logPixelStep } from "../../values/camera.ts";
import { isProjected } from "../../values/projection.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { IteratePass } from "./iterate-pass.ts";

/**
 * A pixel's footprint must span this many texels of the map before a lookup, which moves a sample by up to half a
 * texel.
 */
const TEXELS_PER_FOOTPRINT = 6;
/** The footprint, in the plane, up to which a pixel's samples share one orbit. See glsl/iterate/shared-orbit.glsl. */
const SHARED_FOOTPRINT = 0.15;
/**
 * The map's side divided by the square root of the picture's area. The map then has about a fortieth of the picture's
 * samples.
 */
const SIDE_SHARE = 0.3;
/** A map's side is a multiple of this, less two. That avoids powers of two: see src/shader/texture-sides.ts. */
const SIDE_STEP = 24;
/** With up to 32 bytes for each texel, and a repacked copy, a map of this side takes 15 MB. */
const MAX_SIDE = 480;
/** A map with a shorter side shows in the picture as patches. */
const MIN_SIDE = 96;
/**
 * The map's radius for a formula whose set may be unbounded. An orbit that is further out goes on until it comes back
 * or escapes.
 */
const UNBOUNDED_SET_RADIUS = 3.5;

/**
 * Whether a scene's orbits can end in a Julia map, and are faster for it. The formula must be an analytic map of z
 * alone, so that a pixel's footprint stays round. The interior must be plain, since the map does not record how an inner
 * orbit settles. And the step must be costlier than z² + c, which would spend as much on its tangent as the map saved.
 */
export function suitsJuliaMap(scene: Scene): boolean {
  const { isAnalytic, isPlainMap, cost } = formulaOf(scene.formula);
  const { distance, statistics } = fieldContents(scene);
  const savesTime = distance !== undefined || stepCostOf(statistics) > 0 || cost > 4;
  const isPlainJulia = scene.mode === "julia" && scene.escape === "radius" && !shadesInterior(scene);
  if (!allow(statistics, "juliaMap")) return false;
  // The lookup begins at one size of z′, which suits only pixels that are all equally wide in the plane.
  if (hasPlane(scene) || isProjected(scene)) return false;
  // Past this depth the field's channels depend on the zoom, and the map's would differ from the picture's.
  return isPlainJulia && isAnalytic && isPlainMap && savesTime && log10(scene.zoom) < CONTRAST_DEPTHS[0];
}

/**
 * Whether a picture is large enough for lookups. A smaller picture still gets a tiny map, so that pictures of every
 * size use the same programs.
 */
const isWorthwhile = ({ width, height }: Size): boolean => width * height >= 4 * MIN_SIDE ** 2;

function sideFor({ width, height }: Size): number {
  if (!isWorthwhile({ width, height })) return SIDE_STEP - 2;
  const side = SIDE_STEP * Math.round((SIDE_SHARE * Math.sqrt(width * height)) / SIDE_STEP);
  return Math.min(Math.max(side, MIN_SIDE), MAX_SIDE) - 2;
}

/** The half-width of the square of the plane that the map covers. */
function radiusFor(scene: Scene): number {
  if (!formulaOf(scene.formula).family) return UNBOUNDED_SET_RADIUS;
  // Past this radius |z² + c| > |z|, and more so for a higher power.
  return 0.5 + Math.sqrt(0.25 + modulus(toVector(scene.c)));
}

/** The scene whose field is the map. */
function mapSceneOf(scene: Scene): Scene {
  // An automatic iteration limit depends on the zoom, so it is fixed here at the picture's value.
  const iterations = iterationLimit(scene);
  return { ...scene, ...NO_WARPS, iterations, center: [0, 0], zoom: 2 / radiusFor(scene), rotation: 0, flip: true };
}

/** The number of textures in a scene's Julia map. */
export function mapAttachments(scene: Scene): number {
  return attachmentCount(fieldLayout(scene).channels.length, 1);
}

/** Keeps the map of the latest Julia set, so that it is not redrawn while only the camera and the colours change. */
export class JuliaMap {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #field: Target;
  readonly #repacked: Target;
  #latest: { readonly key: string; readonly textures: readonly WebGLTexture[] } | undefined;

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
    this.#field = new Target(gpu, gpu.gl.RGBA32F);
    this.#repacked = new Target(gpu, gpu.gl.RGBA32F);
  }

  sceneShaders(scene: Scene, size: Size): Shader[] {
    const side = sideFor(size);
    const { shaders, lanes } = this.#iterate.requirementsOf(mapSceneOf(scene), { width: side, height: side });
    return lanes === 1 ? shaders : [...shaders, repackShader(scene, lanes, 1)];
  }

  /** Draws the map for a picture of this size, and gives the kernel's uniforms. */
  *uniformsFor(scene: Scene, size: Size): Work<Uniforms> {
    const side = sideFor(size);
    const mapScene = mapSceneOf(scene);
    const key = JSON.stringify([fractalKey(mapScene), side]);
    if (this.#latest?.key !== key) {
      this.#latest = undefined;
      this.#latest = { key, textures: yield* this.#draw(mapScene, { width: side, height: side }) };
    }
    const mapRadius = isWorthwhile(size) ? radiusFor(scene) : 0;
    const mapTexelSize = (2 * radiusFor(scene)) / side;
    const footprint = TEXELS_PER_FOOTPRINT * mapTexelSize;
    // The |z′|² at which a pixel's footprint has grown to this width in the plane.
    const tangentNormFor = (width: number): number => Math.min((width / 10 ** logPixelStep(scene, size)) ** 2, 1e37);
    return {
      juliaMap: this.#latest.textures,
      mapRadius,
      mapTexelSize,
      mapTangentNorm: tangentNormFor(footprint),
      sharedTangentNorm: tangentNormFor(Math.min(SHARED_FOOTPRINT, footprint)),
    };
  }

  /** Computes the map with one lane, which is the layout that the lookup reads. */
  *#draw(scene: Scene, size: Size): Work<readonly WebGLTexture[]> {
    const { lanes, target } = yield* this.#iterate.runInto(this.#field, {
      scene,
      size,
      jitter: [0, 0],
      use: "picture",
    });
    if (lanes === 1) return target.textures;
    const repacked = this.#repacked.resize(size, mapAttachments(scene));
    this.#gpu.draw(this.#gpu.program(repackShader(scene, lanes, 1)), repacked, { field: target.textures });
    return repacked.textures;
  }
}

// A small field of a whole Julia set, in which glsl/iterate/julia-map.glsl looks up the ends of orbits.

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
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { logPixelStep } from "../../values/camera.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { IteratePass } from "./iterate-pass.ts";

/** Texels of the map along a pixel's footprint, at the least. A lookup moves a sample by half a texel. */
const TEXELS_PER_FOOTPRINT = 6;
/** The footprint, in the plane, up to which a pixel's samples share one orbit. See glsl/iterate/shared-orbit.glsl. */
const SHARED_FOOTPRINT = 0.15;
/** The map's side over the root of the picture's area: it has about a fortieth of the picture's samples. */
const SIDE_SHARE = 0.3;
/** Sides are multiples of this, less two: llvmpipe compiles a program anew for a power of two. */
const SIDE_GRAIN = 24;
/** At 32 bytes a texel at most, twice over, the map takes up to 15 MB. */
const LONGEST_SIDE = 480;
/** A map of fewer texels shows in the picture as patches. */
const SHORTEST_SIDE = 96;
/** For a formula whose set may be unbounded. Orbits that are further out go on until they come back or escape. */
const OPEN_RADIUS = 3.5;

/**
 * Whether a scene's orbits can end in a map, and gain by it. The footprint must stay round, the map cannot tell when an
 * inner orbit settles, and a step as cheap as z² + c would pay as much for its tangent as it saved.
 */
export function suitsJuliaMap(scene: Scene): boolean {
  const { isAnalytic, cost } = formulaOf(scene.formula);
  const { distance, statistics } = fieldContents(scene);
  const gains = distance !== undefined || stepCostOf(statistics) > 0 || cost > 4;
  const isPlainJulia = scene.mode === "julia" && scene.escape === "radius" && !shadesInterior(scene);
  if (!allow(statistics, "juliaMap")) return false;
  // Past this depth the field's channels depend on the zoom, and the map's would differ from the picture's.
  return isPlainJulia && isAnalytic && gains && log10(scene.zoom) < CONTRAST_DEPTHS[0];
}

/** A smaller picture looks nothing up. It still has a token map, so that it needs the programs of any other size. */
const isWorthwhile = ({ width, height }: Size): boolean => width * height >= 4 * SHORTEST_SIDE ** 2;

function sideFor({ width, height }: Size): number {
  if (!isWorthwhile({ width, height })) return SIDE_GRAIN - 2;
  const side = SIDE_GRAIN * Math.round((SIDE_SHARE * Math.sqrt(width * height)) / SIDE_GRAIN);
  return Math.min(Math.max(side, SHORTEST_SIDE), LONGEST_SIDE) - 2;
}

function radiusFor(scene: Scene): number {
  if (!formulaOf(scene.formula).family) return OPEN_RADIUS;
  // Past this radius |z² + c| > |z|, and more so for a higher power.
  return 0.5 + Math.sqrt(0.25 + modulus(toVector(scene.c)));
}

function mapSceneOf(scene: Scene): Scene {
  // An automatic limit follows the zoom, which is the picture's and not the map's.
  const iterations = iterationLimit(scene);
  return { ...scene, ...NO_WARPS, iterations, center: [0, 0], zoom: 2 / radiusFor(scene), rotation: 0, flip: true };
}

export function mapAttachments(scene: Scene): number {
  return attachmentCount(fieldLayout(scene).channels.length, 1);
}

/** Keeps the map of the latest Julia set, so it costs nothing while only the camera and the colours move. */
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

  shadersOf(scene: Scene, size: Size): Shader[] {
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
    const stretchNorm = (width: number): number => Math.min((width / 10 ** logPixelStep(scene, size)) ** 2, 1e37);
    return {
      juliaMap: this.#latest.textures,
      mapRadius,
      mapTexelSize,
      mapStretchNorm: stretchNorm(footprint),
      sharedStretchNorm: stretchNorm(Math.min(SHARED_FOOTPRINT, footprint)),
    };
  }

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

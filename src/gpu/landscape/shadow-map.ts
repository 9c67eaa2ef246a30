import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import { sunElevation } from "../../passes/landscape/atmosphere.ts";
import { SHADOW_RADIUS, shadowMapOf } from "../../passes/landscape/ground-map.ts";
import { cameraUniforms, FIRST_SHADOW_SCAN, SHADOW_SCAN, steepestSlopeOf } from "../../passes/landscape/shaders.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { GroundSource } from "./ground-source.ts";

/** The angle from the sun's middle to its edge, in radians. It is far more than the real sun's, to soften the shadows. */
const SUN_RADIUS = 0.045;

/** Finds the height of the shadows over the whole ground. */
export class ShadowMap {
  readonly #gpu: Gpu;
  readonly #relief: Target;
  /** Ping-pong buffers: [the last pass's, the next pass's]. */
  #scans: readonly [Target, Target];
  /** What the scans hold. The tiles of a picture, and frames that differ only in colour or tilt, share them. */
  #key: string | undefined;

  constructor(gpu: Gpu) {
    const { RGBA32F, RGBA16F, LINEAR } = gpu.gl;
    this.#gpu = gpu;
    this.#relief = new Target(gpu, RGBA32F);
    this.#scans = [new Target(gpu, RGBA16F, LINEAR), new Target(gpu, RGBA16F, LINEAR)];
  }

  /** Draws the map if it is needed, and gives the uniforms by which glsl/landscape/illumination.glsl reads it. */
  *uniformsFor(scene: Scene, size: Size, source: GroundSource): Work<Uniforms> {
    const { map, size: mapSize } = shadowMapOf(scene, size, this.#gpu.maxSide);
    const ground = { ...scene, groundMap: map };
    const key = JSON.stringify([fractalKey(ground), size, scene.terrain, scene.terrainWidth, scene.lightHeight]);
    const isNeeded = scene.terrain !== 0 && scene.shadows > 0;
    const shadowBlur = (steepestSlopeOf(scene) * 2 * SHADOW_RADIUS) / mapSize.width;
    if (key !== this.#key) this.#key = undefined;
    if (isNeeded && !this.#key) {
      yield* source.drawRelief(map, mapSize, this.#relief);
      this.#scan(scene, { ...map, shadowBlur }, mapSize);
      if (source.isExact) this.#key = key;
    }
    return {
      shadowMap: this.#scans[0].resize(mapSize).texture,
      shadowBlur,
      shadowAxis: map.mapAxis.map((part) => part / SHADOW_RADIUS),
    };
  }

  #scan(scene: Scene, map: Uniforms, size: Size): void {
    const sunSlopes = [SUN_RADIUS, -SUN_RADIUS].map((edge) => Math.tan(clamp(sunElevation(scene) + edge, 0.005, 1.55)));
    const uniforms = {
      ...cameraUniforms(scene),
      ...map,
      sunSlopes,
      lastColumn: size.width - 1,
      reliefMap: this.#relief.texture,
    };
    for (let stride = 1; stride < size.width / 2; stride *= 4) {
      const [last, next] = this.#scans;
      const earlierScan = last.resize(size).texture;
      this.#gpu.draw(this.#gpu.program(stride === 1 ? FIRST_SHADOW_SCAN : SHADOW_SCAN), next.resize(size), {
        ...uniforms,
        stride,
        earlierScan,
      });
      this.#scans = [next, last];
    }
  }
}

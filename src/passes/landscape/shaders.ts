// The shaders of glsl/landscape/, and the uniforms that they share.
import type { Size } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { landscapeCamera, TERRAIN_HEIGHT } from "../../values/landscape.ts";
import { dataChannel, type Lanes } from "../iterate/field.ts";

/** The estimated distance from the set at which the ground has half of its height, at a `terrainWidth` of 1. */
const SLOPE_WIDTH = 0.3;

const shaderOf = (name: string, defines = {}): Shader => ({
  files: [`landscape/${name}.glsl`],
  defines: { LANES: 1, GROUND: true, ...defines },
});

export const SKYLINE_LEAVES = shaderOf("skyline-tree", { LEAVES: true });
export const SKYLINE_BRANCHES = shaderOf("skyline-tree");
export const SHADOW_SCAN = shaderOf("shadow-scan");
export const FIRST_SHADOW_SCAN = shaderOf("shadow-scan", { FIRST: true });
export const SKY = shaderOf("sky");
export const VIEW = shaderOf("view");
export const RESAMPLED_COLOR = shaderOf("resampled-color");

/** The shader that makes a map's relief from fields that were stored with this many lanes. */
export const reliefShader = (lanes: Lanes, isResampled: boolean): Shader =>
  shaderOf("relief", { DISTANCE: dataChannel("distance"), FIELD_LANES: lanes, RESAMPLED: isResampled });

/** A deferred pass that colours the view map, completed by the output that lights it. */
export const withLight = (shader: Shader): Shader => ({
  ...shader,
  files: [...shader.files, "landscape/light.glsl"],
  defines: { ...shader.defines, GROUND: true },
});

/** The field's distances are in the flat picture's pixels. */
export const slopeWidthOf = ({ terrainWidth }: Scene, { height }: Size): number =>
  (SLOPE_WIDTH * terrainWidth * height) / 2;

/** The steepest slope of the land, if the distance estimate is true. */
export const steepestSlopeOf = ({ terrain, terrainWidth }: Scene): number =>
  (Math.abs(terrain) * TERRAIN_HEIGHT) / (SLOPE_WIDTH * terrainWidth);

/** The uniforms of glsl/landscape/camera.glsl, except its texture. */
export function cameraUniforms(scene: Scene): Uniforms {
  const { sine, cosine, power, lift } = landscapeCamera(scene);
  return { tilt: [sine, cosine], lensPower: power, eyeLift: lift, farHeight: -scene.terrain * TERRAIN_HEIGHT };
}

// The sky, the sun and the air of a landscape, as uniforms of the shaders in glsl/landscape/.
import { linearOfOklab, mixTriples, type Triple } from "../../math/color.ts";
import { polar } from "../../math/complex.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { landscapeCamera } from "../../values/landscape.ts";
import { gradientOf } from "../../values/palette.ts";
import type { CutScene } from "../cutout.ts";
import { farDepthOf, fogDensityOf, sunBearing } from "./ground-map.ts";

const PALETTE_SAMPLES = 32;
/** The `terrain` from which the light has its full strength. Below it, the light fades in over the flat picture. */
const FULL_LIGHT_TERRAIN = 0.25;
const WHITE: Triple = [1, 1, 1];

/**
 * The tint of a palette's colours near one lightness, as OKLab's a and b. It is a weighted mean, so it changes smoothly as one
 * palette blends into another, and stands still while `paletteOffset` cycles.
 */
function tintNear(colors: readonly Triple[], lightness: number): readonly [number, number] {
  let a = 0;
  let b = 0;
  let total = 0;
  for (const color of colors) {
    const weight = Math.exp(-(((color[0] - lightness) / 0.12) ** 2)) * (Math.hypot(color[1], color[2]) + 0.01) ** 3;
    a += weight * color[1];
    b += weight * color[2];
    total += weight;
  }
  return [a / total, b / total];
}

function skyColors({ palette }: CutScene): Record<"zenith" | "haze" | "glow", Triple> {
  const gradient = gradientOf(palette, false);
  const colors = Array.from({ length: PALETTE_SAMPLES }, (_, index) => gradient((index + 0.5) / PALETTE_SAMPLES));
  const colorOf = (source: number, lightness: number, saturation: number): Triple => {
    const [a, b] = tintNear(colors, source);
    const [red, green, blue] = linearOfOklab([lightness, saturation * a, saturation * b]);
    return [Math.max(red, 0), Math.max(green, 0), Math.max(blue, 0)];
  };
  return { zenith: colorOf(0.3, 0.28, 0.9), haze: colorOf(0.62, 0.68, 0.7), glow: colorOf(0.85, 0.88, 0.9) };
}

/** A colour's hue at a given luminance, paled toward white. */
function lightOf(color: Triple, paleness: number, luminance: number): number[] {
  const own = 0.2126 * color[0] + 0.7152 * color[1] + 0.0722 * color[2];
  return mixTriples([color[0] / own, color[1] / own, color[2] / own], WHITE, paleness).map((part) => part * luminance);
}

/** The sun's elevation in radians, away from the two ends at which its tangent is of no use. */
export const sunElevation = ({ lightHeight }: CutScene): number => (clamp(lightHeight, 1, 89) * Math.PI) / 180;

export function atmosphereUniforms(scene: CutScene): Uniforms {
  const { zenith, haze, glow } = skyColors(scene);
  const [level, up] = polar(1, sunElevation(scene));
  const [right, ahead] = sunBearing(scene);
  const { sine } = landscapeCamera(scene);
  const raised = smoothstep(Math.min(Math.abs(scene.terrain) / FULL_LIGHT_TERRAIN, 1));
  // A matte's colours are opacities, which no light may change. Its sky is transparent, and so is the haze.
  const isMatte = scene.cutout?.[0] === 0 && scene.cutout[2] === 0;
  return {
    zenithColor: zenith,
    hazeColor: haze,
    glowColor: glow,
    toSun: [level * right, level * ahead, up],
    sunLight: lightOf(glow, 0.6, 1 / (0.3 + 0.8 * up)),
    skyLight: lightOf(zenith, 0.6, 0.24),
    sunAmount: isMatte ? 0 : raised,
    shadowAmount: scene.shadows,
    gloss: scene.cutout ? 0 : 2 * scene.shine * raised,
    fogDensity: fogDensityOf(scene),
    mistDensity: 4 * scene.mist ** 2 * raised * sine,
    farDepth: farDepthOf(scene),
    cloudAmount: scene.clouds,
    cloudAxis: polar(1, ((scene.rotation % 360) * Math.PI) / (scene.flip ? -180 : 180)),
    skyAmount: scene.cutout ? 0 : 1,
  };
}

import type { DeferredPass } from "../gpu/iterate/deferred-pass.ts";
import type { Field } from "../gpu/iterate/iterate-pass.ts";
import { oklabOf, srgbOfOklab, type Triple } from "../math/color.ts";
import { polar } from "../math/complex.ts";
import type { Size } from "../math/geometry.ts";
import { modulo } from "../math/scalar.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import { logPixelStep, turnToPlane } from "../values/camera.ts";
import { bakePalette, PALETTE_ENTRIES } from "../values/palette.ts";
import type { CutScene } from "./cutout.ts";
import { attachmentCount, CONTRAST_DEPTHS, distanceShare, fieldLayout, type Lanes } from "./iterate/field.ts";
import type { Defines, Shader } from "./shader/source.ts";
import type { Table, Uniforms } from "./shader/uniforms.ts";

/** The share of an automatic iteration limit over which colours melt into the interior's. */
const FADE_SHARE = 0.3;
/** Past every count, and far short of the one that marks the inside. */
const NO_FADE = [1e20, 1];
/** Widths are given for a picture whose shorter side is this long, and scale with it. */
const NOMINAL_SIDE = 1080;
/** For the distance colouring. */
const TURNS_PER_HALVING = 0.045;
const RADIANS = Math.PI / 180;

/** Both shots of a transition, and a few more for the decks of a live set. 64 kB each. */
const PALETTES_KEPT = 4;
/** The least lately used first. */
const palettes = new Map<string, Table>();

/** In floats, which llvmpipe fetches faster than packed bits. */
function unpackedPalette(words: Uint32Array): Table {
  const texels = new Float32Array(4 * words.length);
  for (let at = 0; at < texels.length; at++) texels[at] = (((words[at >> 2] ?? 0) >> (10 * (at & 3))) & 1023) / 1020;
  return { width: words.length, texels, isTable: true };
}

function paletteTable({ palette, coloring, posterize, posterizeColors }: Scene): Table {
  const repeating = coloring !== "ramp";
  const cut = { amount: posterize, colors: Math.round(posterizeColors) };
  const key = JSON.stringify([palette, repeating, cut]);
  const table = palettes.get(key) ?? unpackedPalette(bakePalette(palette, repeating, cut));
  palettes.delete(key);
  palettes.set(key, table);
  for (const oldest of palettes.keys()) if (palettes.size > PALETTES_KEPT) palettes.delete(oldest);
  return table;
}

function colorUniforms(scene: Scene, size: Size): Uniforms {
  const limit = iterationLimit(scene);
  const isRamp = scene.coloring === "ramp";
  const turnsPerHalving = TURNS_PER_HALVING * distanceShare(scene) * scene.paletteScale;
  // Counted from the depth at which the distance comes in, so that its coming does not set the colours racing.
  const turnsAtOnePixel = -turnsPerHalving * (logPixelStep(scene, size) + CONTRAST_DEPTHS[1]) * Math.log2(10);
  return {
    palette: paletteTable(scene),
    // Whole turns would only use up a float's digits.
    paletteOffset: modulo(scene.paletteOffset, 1),
    turnsAtOnePixel: modulo(turnsAtOnePixel, 1),
    turnsPerHalving,
    countShare: scene.coloring === "distance" ? 0 : 1,
    paletteScale: scene.paletteScale,
    rampSlope: isRamp ? 1 / limit : 0,
    interior: srgbOfOklab(oklabOf(scene.interior)),
    fade: scene.iterations === "auto" && !isRamp ? [limit * (1 - FADE_SHARE), 1 / (limit * FADE_SHARE)] : NO_FADE,
  };
}

/** The light stands still on the screen, however the camera turns. */
function lightUniforms(scene: Scene): Uniforms {
  const height = scene.lightHeight * RADIANS;
  const [right, up] = polar(Math.cos(height), (scene.lightAngle % 360) * RADIANS);
  const [x, y] = turnToPlane(scene, [right, -up]);
  const toLight: Triple = [x, y, Math.sin(height)];
  const length = Math.hypot(x, y, toLight[2] + 1);
  return { toLight, halfway: [x / length, y / length, (toLight[2] + 1) / length] };
}

/** All but the field itself. */
export function shadingUniforms(scene: CutScene, size: Size): Uniforms {
  const { outline, light, shine, trap, trapWidth, stripes, decomposition, interiorShading } = scene;
  const scale = Math.min(size.width, size.height) / NOMINAL_SIDE;
  return {
    ...colorUniforms(scene, size),
    ...(light > 0 && lightUniforms(scene)),
    ...{ outline, light, shine, trap, trapWidth, stripes, decomposition, interiorShading },
    ...(scene.cutout && { cutout: scene.cutout }),
    pixelsPerSample: 1,
    outlineColor: srgbOfOklab(oklabOf(scene.outlineColor)),
    outlinePixels: scene.outlineWidth * scale,
    reliefPixels: scene.relief * scale,
  };
}

/** For glsl/shade/shade.glsl. */
export function shadingDefines(scene: CutScene): Defines {
  return {
    ...fieldLayout(scene, "picture").defines,
    COLORS_BY_DISTANCE: distanceShare(scene) > 0,
    OUTLINE: scene.outline > 0,
    CUTOUT: scene.cutout !== undefined,
    PALETTE_ENTRIES: PALETTE_ENTRIES.toFixed(1),
  };
}

/** The picture that shades one sample of a scene's field, which was stored with this many lanes. */
export function fieldShader(scene: CutScene, lanes: Lanes): Shader {
  const attachments = attachmentCount(fieldLayout(scene, "picture").channels, lanes);
  return {
    files: ["shade/field-color.glsl"],
    defines: { ...shadingDefines(scene), LANES: 1, FIELD_LANES: lanes, FIELD_ATTACHMENTS: attachments },
  };
}

/** A field, shaded as it is to be seen in a frame of this size, which has `density` of its samples along a pixel. */
export function fieldPicture(scene: Scene, frame: Size, { size, lanes, target }: Field, density = 1): DeferredPass {
  const shader = fieldShader(scene, lanes);
  const scale = "DISTANCE" in shader.defines && { pixelsPerSample: 1 / density };
  return { size, shader, uniforms: { ...shadingUniforms(scene, frame), ...scale, field: target.textures } };
}

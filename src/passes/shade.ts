// The shade pass turns a sample of the field into a colour: a palette lookup, and then the colourings that are on.

import { LruCache } from "../base/lru-cache.ts";
import { glslFileOf } from "../features/feature.ts";
import { oklabOf, srgbOfOklab } from "../math/color.ts";
import type { Size } from "../math/geometry.ts";
import { modulo } from "../math/scalar.ts";
import { coloringsOf, type SceneColoring, statisticOwnerOf } from "../scene/features.ts";
import { sharersOf } from "../scene/field-groups.ts";
import { iterationLimit } from "../scene/iterations.ts";
import { MAX_LAYERS } from "../scene/layers.ts";
import type { Scene } from "../scene/parameters.ts";
import { callsMacro } from "../shader/macros.ts";
import { keysInCopy } from "../shader/renaming.ts";
import type { Defines, Shader } from "../shader/source.ts";
import type { Table, Uniforms } from "../shader/uniforms.ts";
import { logPixelStep } from "../values/camera.ts";
import { bakePalette, PALETTE_ENTRIES } from "../values/palette.ts";
import { isRound } from "../values/projection.ts";
import type { CutScene } from "./cutout.ts";
import { histogramUniforms } from "./histogram.ts";
import { attachmentCount, CONTRAST_DEPTHS, countsOf, distanceShare, fieldLayout, type Lanes } from "./iterate/field.ts";
import { membersInCopies, statisticsOf } from "./iterate/statistics.ts";
import { stackDefines, stackUniforms } from "./layers.ts";
import { discUniforms, projectionDefines } from "./projection.ts";

/** The last share of an automatic iteration limit, over which colours fade into the interior's. */
const FADE_SHARE = 0.3;
/** A fade that begins past every escape count, and ends far short of INSIDE. */
const NO_FADE = [1e20, 1];
/** Widths are given in pixels of a picture whose shorter side is this long. */
const NOMINAL_SIDE = 1080;
/** Turns of the palette for each halving of the distance from the set, in the distance colouring. */
const TURNS_PER_HALVING = 0.045;

/** Baked palettes take 64 kB each. These cover both shots of a transition, with all of their layers. */
const bakedPalettes = new LruCache<string, Table>(2 * (MAX_LAYERS + 2));

/** A baked palette as floats, which llvmpipe fetches faster than packed bits. */
function unpackedPalette(words: Uint32Array): Table {
  const texels = new Float32Array(4 * words.length);
  for (let at = 0; at < texels.length; at++) texels[at] = (((words[at >> 2] ?? 0) >> (10 * (at & 3))) & 1023) / 1020;
  return { width: words.length, texels, isTable: true };
}

function paletteTable({ palette, coloring, posterize, posterizeColors }: Scene): Table {
  const repeating = coloring !== "ramp";
  const cut = { amount: posterize, colors: Math.round(posterizeColors) };
  const key = JSON.stringify([palette, repeating, cut]);
  return bakedPalettes.getOrCreate(key, () => unpackedPalette(bakePalette(palette, repeating, cut)));
}

const srgbOf = (color: string): readonly number[] => srgbOfOklab(oklabOf(color));

/** Where colours begin to fade into the interior's, as a count after the offset, and the fade's slope. */
function limitFade(scene: Scene): readonly number[] {
  if (scene.countLimit > 0) return [scene.countLimit, 1];
  if (scene.iterations !== "auto" || scene.coloring === "ramp") return NO_FADE;
  const limit = iterationLimit(scene);
  return [limit * (1 - FADE_SHARE) - scene.countOffset, 1 / (limit * FADE_SHARE)];
}

function paletteUniforms(scene: Scene, size: Size): Uniforms {
  const rampEnd = Math.max(scene.countLimit || iterationLimit(scene) - scene.countOffset, 1);
  const logStep = logPixelStep(scene, size) + scene.depthOffset;
  const turnsPerHalving = TURNS_PER_HALVING * distanceShare(scene) * scene.paletteScale;
  // Halvings are counted from the depth at which the distance is fully mixed in. From 0, mixing it in would race the colours.
  const turnsAtOnePixel = -turnsPerHalving * (logStep + CONTRAST_DEPTHS[1]) * Math.log2(10);
  return {
    palette: paletteTable(scene),
    // Whole turns would only use up a float's digits.
    paletteOffset: modulo(scene.paletteOffset, 1),
    turnsAtOnePixel: modulo(turnsAtOnePixel, 1),
    turnsPerHalving,
    countShare: scene.coloring === "distance" ? 0 : 1,
    paletteScale: scene.paletteScale,
    countOffset: scene.countOffset,
    rampSlope: scene.coloring === "ramp" ? 1 / rampEnd : 0,
    interior: srgbOf(scene.interior),
    limitFade: limitFade(scene),
  };
}

/** The colourings whose shading code a scene needs: those that are on, each after the colouring that it borrows from. */
function includedColorings(scene: Scene): SceneColoring[] {
  return [...new Set(coloringsOf(scene).flatMap((coloring) => [statisticOwnerOf(coloring, scene), coloring]))];
}

function pictureUniforms(scene: CutScene, size: Size): Uniforms {
  const frame = { camera: scene, size, pixelScale: Math.min(size.width, size.height) / NOMINAL_SIDE, srgbOf };
  return {
    ...paletteUniforms(scene, size),
    ...Object.assign({}, ...includedColorings(scene).map((coloring) => coloring.uniforms(scene, frame))),
    ...(scene.equalize > 0 && histogramUniforms(scene)),
    ...(scene.cutout && { cutout: scene.cutout }),
    // The background is transparent whichever other part is.
    ...(isRound(scene) && discUniforms(scene, size, scene.cutout ? [0, 0, 0] : srgbOf(scene.background))),
  };
}

/** Every uniform of glsl/shade/shade.glsl, for a frame of this size. The field's textures are not among them. */
export function shadingUniforms(scene: CutScene, size: Size): Uniforms {
  const ofPictures = sharersOf(scene).map((picture, copy) => keysInCopy(pictureUniforms(picture, size), copy));
  return Object.assign({ pixelsPerSample: 1 }, ...ofPictures, stackUniforms(scene));
}

type ShadingSource = Pick<Shader, "defines" | "layers"> & { readonly lists: { colorings: string[] } };

/** The defines and the files of one picture's shading code. `counts` are those that the field holds. */
function pictureSource(scene: CutScene, counts: ReturnType<typeof countsOf>): ShadingSource {
  const included = includedColorings(scene);
  const functions = (role: keyof SceneColoring["glsl"]) => coloringsOf(scene).map(({ glsl }) => glsl[role]);
  const defines = {
    ...Object.assign({}, ...included.map((coloring) => coloring.defines?.(scene))),
    ...callsMacro("MOVE_PALETTE_POSITION", "position, point", functions("palettePosition")),
    ...callsMacro("SHADE_EXTERIOR", "color, point", functions("exterior")),
    ...callsMacro("SHADE_INTERIOR", "color, point", functions("interior")),
    COLORS_BY_DISTANCE: distanceShare(scene) > 0,
    CUTOUT: scene.cutout !== undefined,
    DROPS_FRACTION: counts === "both" && scene.coloring !== "smooth",
  };
  return { defines, lists: { colorings: included.map((coloring) => glslFileOf("colorings", coloring)) } };
}

/** The defines and the files that glsl/shade/shade.glsl needs for a scene, and for the layers that share its field. */
export function shadingSource(scene: CutScene): ShadingSource {
  const counts = countsOf(scene);
  const own = pictureSource(scene, counts);
  const stack = stackDefines(scene);
  const defines: Defines = {
    ...fieldLayout(scene).defines,
    ...projectionDefines(scene),
    ...own.defines,
    ...stack,
    PALETTE_ENTRIES: PALETTE_ENTRIES.toFixed(1),
  };
  if (!stack) return { ...own, defines };
  // Each copy names the scene's own switches too, so that it does not inherit them.
  const off = Object.fromEntries(Object.keys(own.defines).map((name) => [name, false]));
  const statistics = statisticsOf(scene);
  const layers = sharersOf(scene)
    .slice(1)
    .map((picture, index) => {
      const copy = pictureSource(picture, counts);
      const members = membersInCopies(statistics.filter(({ readers }) => readers.includes(index + 1)));
      return { lists: copy.lists, defines: { ...off, ...copy.defines }, members };
    });
  return { ...own, defines, layers };
}

/** The shader that colours a scene's field, which was stored with this many lanes, at one sample for each pixel. */
export function fieldShader(scene: CutScene, lanes: Lanes): Shader {
  const { defines, ...source } = shadingSource(scene);
  const attachments = attachmentCount(fieldLayout(scene).channels.length, lanes);
  return {
    files: ["shade/field-color.glsl"],
    defines: { ...defines, LANES: 1, FIELD_LANES: lanes, FIELD_ATTACHMENTS: attachments },
    ...source,
  };
}

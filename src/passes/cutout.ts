// A picture with a transparent part is drawn twice: with that part black, and as a matte.
import type { Scene } from "../scene/parameters.ts";
import type { Composition } from "../timeline/evaluate/composition.ts";
import { NO_EFFECTS } from "./post.ts";
import type { RenderRequest } from "./render-request.ts";

export const TRANSPARENT_PARTS = ["interior", "exterior"] as const;
export type TransparentPart = (typeof TRANSPARENT_PARTS)[number];

/** See `cutout` in glsl/shade/field-color.glsl. */
export type CutScene = Scene & { readonly cutout?: readonly number[] };

export function cutOut(exposure: RenderRequest, part: TransparentPart, isMatte: boolean): RenderRequest {
  const solid = isMatte ? [0, 1] : [1, 0];
  const cutout = part === "interior" ? [...solid, 0, 0] : [0, 0, ...solid];
  const cut = (scene: Scene): CutScene => ({
    ...scene,
    ...(isMatte && { ...NO_EFFECTS, letterbox: scene.letterbox }),
    cutout,
  });
  return { ...exposure, scene: cut(exposure.scene), subframes: exposure.subframes?.map(cut) };
}

export function matteOf(composition: Composition): Composition {
  return { ...composition, titles: composition.titles.map((title) => ({ ...title, isMatte: true })) };
}

/**
 * Makes 16-bit colours over black into straight colours and an alpha, in place. Light that spills past the matte, as a glow
 * does, gets the alpha that it needs. Laid over black again, it gives the picture back.
 */
export function applyMatte(colors: Uint16Array, matte: Uint16Array): Uint16Array {
  for (let at = 0; at < colors.length; at += 4) {
    const alpha = Math.max(matte[at] ?? 0, colors[at] ?? 0, colors[at + 1] ?? 0, colors[at + 2] ?? 0);
    for (let channel = at; channel < at + 3 && alpha > 0; channel++)
      colors[channel] = Math.round((65_535 * (colors[channel] ?? 0)) / alpha);
    colors[at + 3] = alpha;
  }
  return colors;
}

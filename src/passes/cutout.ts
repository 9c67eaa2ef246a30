// A picture with a transparent part is drawn twice: once with that part black, and once as a matte.

import { effectsOff } from "../scene/features.ts";
import { fieldGroupsOf } from "../scene/field-groups.ts";
import { type Blending, differenceOf, type LayeredScene, picturesOf, withoutLayers } from "../scene/layers.ts";
import type { Scene } from "../scene/parameters.ts";
import { mapLeaves } from "../timeline/model/picture-tree.ts";
import type { FrameRequest, RenderRequest } from "./render-request.ts";
import { mapWithRunUp } from "./trails.ts";

/** The background, round a globe or a dome master, is also transparent with either of the other two. */
export const TRANSPARENT_PARTS = ["interior", "exterior", "background"] as const;
export type TransparentPart = (typeof TRANSPARENT_PARTS)[number];

/** A scene with the uniform `cutout` of glsl/shade/shade.glsl. */
export type CutScene = Scene & { readonly cutout?: readonly number[] };

/** The uniform `cutout` that replaces a colour by `color · factor + addend` in the opaque part, and by black elsewhere. */
const cutoutOf = (part: TransparentPart, factor: number, addend: number): number[] =>
  ["exterior", "interior"].flatMap((each) => (each === part ? [0, 0] : [factor, addend]));

/** A scene under one more layer, which is the matte of its own picture. So the whole blend is cut by that picture's set. */
function underMatte(scene: LayeredScene, part: TransparentPart, blend: Blending["blend"]): LayeredScene {
  const matte: CutScene = { ...withoutLayers(scene), cutout: cutoutOf(part, 0, 1) };
  const difference = differenceOf(matte, picturesOf(scene).at(-1) ?? scene);
  return { ...scene, layers: [...(scene.layers ?? []), { blend, opacity: 1, scene: difference }] };
}

function cutShots(
  frame: FrameRequest,
  part: TransparentPart,
  isMatte: boolean,
  overrides: Partial<Scene> = {},
): FrameRequest["shots"] {
  const cutout = isMatte ? cutoutOf(part, 0, 1) : cutoutOf(part, 1, 0);
  const cut = (scene: LayeredScene): CutScene =>
    scene.layers
      ? underMatte({ ...scene, ...overrides }, part, isMatte ? "normal" : "multiply")
      : { ...scene, ...overrides, cutout };
  const cutShot = (shot: RenderRequest): RenderRequest => ({
    ...shot,
    scene: cut(shot.scene),
    subframes: shot.subframes?.map(cut),
    // Over a layer with a field of its own, the matte needs one more field than a zoom image has.
    sources: fieldGroupsOf(shot.scene).length > 1 ? undefined : shot.sources,
  });
  return mapLeaves(frame.shots, (shot) => mapWithRunUp(shot, cutout.join(), cutShot));
}

/** The frame with its transparent part black. */
export function cutOut(frame: FrameRequest, part: TransparentPart): FrameRequest {
  return { ...frame, shots: cutShots(frame, part, false) };
}

/** The frame's opacity as a grey picture. Of its effects, only those that hide a part of the picture are kept. */
export function matteOf(frame: FrameRequest, part: TransparentPart): FrameRequest {
  const otherEffectsOff = effectsOff((effect) => !effect.visibleArea);
  const shots = cutShots(frame, part, true, otherEffectsOff);
  return { ...frame, shots, titles: frame.titles.map((title) => ({ ...title, isMatte: true })) };
}

/**
 * Converts 16-bit colours over black to straight colours with alpha, in place. Light that spills past the matte, as a
 * glow does, raises the alpha as far as it needs. Compositing the result over black gives the original picture.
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

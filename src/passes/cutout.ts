// A picture with a transparent part is drawn twice: once with that part black, and once as a matte.

import { effectsOff } from "../scene/features.ts";
import type { Scene } from "../scene/parameters.ts";
import { mapLeaves } from "../timeline/model/picture-tree.ts";
import type { FrameRequest, RenderRequest } from "./render-request.ts";
import { mapWithRunUp } from "./trails.ts";

/** The background, round a globe or a dome master, is also transparent with either of the other two. */
export const TRANSPARENT_PARTS = ["interior", "exterior", "background"] as const;
export type TransparentPart = (typeof TRANSPARENT_PARTS)[number];

/** A scene with the uniform `cutout` of glsl/shade/shade.glsl. */
export type CutScene = Scene & { readonly cutout?: readonly number[] };

/**
 * Replaces each sample's colour by `color · factor + addend` in the opaque part, and by black in the transparent part.
 */
function cutShots(
  frame: FrameRequest,
  part: TransparentPart,
  [factor, addend]: readonly [number, number],
  overrides: Partial<Scene> = {},
): FrameRequest["shots"] {
  const cutout = ["exterior", "interior"].flatMap((each) => (each === part ? [0, 0] : [factor, addend]));
  const cut = (scene: Scene): CutScene => ({ ...scene, ...overrides, cutout });
  const cutShot = (shot: RenderRequest): RenderRequest => ({
    ...shot,
    scene: cut(shot.scene),
    subframes: shot.subframes?.map(cut),
  });
  return mapLeaves(frame.shots, (shot) => mapWithRunUp(shot, cutout.join(), cutShot));
}

/** The frame with its transparent part black. */
export function cutOut(frame: FrameRequest, part: TransparentPart): FrameRequest {
  return { ...frame, shots: cutShots(frame, part, [1, 0]) };
}

/** The frame's opacity as a grey picture. Of its effects, only those that hide a part of the picture are kept. */
export function matteOf(frame: FrameRequest, part: TransparentPart): FrameRequest {
  const otherEffectsOff = effectsOff((effect) => !effect.visibleArea);
  const shots = cutShots(frame, part, [0, 1], otherEffectsOff);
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

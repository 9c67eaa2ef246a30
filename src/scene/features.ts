// Which effects and colourings a scene uses. All that the renderer knows of a feature comes from its descriptor.
import type { Coloring } from "../features/colorings/coloring.ts";
import { COLORING_LIST } from "../features/colorings/list.ts";
import type { Effect } from "../features/effects/effect.ts";
import { EFFECT_LIST } from "../features/effects/list.ts";
import { isOn, turnedOff } from "../features/feature.ts";
import type { Scene } from "./parameters.ts";

export type SceneEffect = Effect<Scene>;
export type SceneColoring = Coloring<Scene>;

export const EFFECTS: readonly SceneEffect[] = EFFECT_LIST;
export const COLORINGS: readonly SceneColoring[] = COLORING_LIST;

/** The effects that are on, in the order of the list. */
export function effectsOf(scene: Scene): SceneEffect[] {
  return EFFECTS.filter((effect) => isOn(effect, scene));
}

/** The colourings that are on, in the order of the list, and then the stand-ins. */
export function coloringsOf(scene: Scene): SceneColoring[] {
  const on = COLORINGS.filter((coloring) => isOn(coloring, scene));
  const standIns = on.map(({ standIn }) => standIn?.(scene));
  return [...on.filter((_, index) => !standIns[index]), ...standIns.filter((standIn) => standIn !== undefined)];
}

export function coloringNamed(name: string): SceneColoring {
  const coloring = COLORINGS.find((each) => each.name === name);
  if (!coloring) throw new Error(`There is no colouring named "${name}".`);
  return coloring;
}

/** The colouring whose statistic a colouring reads in this scene: usually itself. */
export function statisticOwnerOf(coloring: SceneColoring, scene: Scene): SceneColoring {
  const borrowed = coloring.borrows?.(scene);
  return borrowed ? coloringNamed(borrowed) : coloring;
}

/** The colourings whose statistics a scene's own picture reads, if they have any. */
export function statisticOwnersOf(scene: Scene): SceneColoring[] {
  return [...new Set(coloringsOf(scene).map((coloring) => statisticOwnerOf(coloring, scene)))];
}

/** Whether an effect needs pixels other than the one that it writes. */
export function readsNeighbors({ reach, glow }: SceneEffect): boolean {
  return reach !== undefined || glow !== undefined;
}

/** The values that turn off each effect which passes a test. */
export function effectsOff(test: (effect: SceneEffect) => boolean): Partial<Scene> {
  return turnedOff(EFFECTS.filter(test));
}

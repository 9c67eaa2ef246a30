// Neighbouring layers that differ only in their colours are shaded from one field, in one pass. Such a run of pictures is a
// field group, and the kernel works out all that any of them reads.
import { itemAt, keysOf } from "../base/lists.ts";
import type { Group } from "../values/parameter.ts";
import { type SceneColoring, statisticOwnersOf } from "./features.ts";
import { type Blending, differenceOf, type LayeredScene, picturesOf, type ShownLayer } from "./layers.ts";
import { PARAMETERS, type ParameterName, type Scene } from "./parameters.ts";

/** A scene whose layers all share its field. */
export type FieldGroup = LayeredScene & {
  /** How the scene's own picture goes over the groups below. The lowest group has none. */
  readonly overBackdrop?: Blending;
  /** The number of groups below it, if there are any. */
  readonly groupsBelow?: number;
};

const ORBIT_GROUPS: readonly Group[] = ["Fractal", "Free parameters", "Camera", "Projection", "Warp"];
/** These only colour, though their group is one of those above. */
const SHADING_EXCEPTIONS: readonly string[] = ["globeLight", "background"];

/** Whether a parameter changes the orbit of some pixel. */
const movesOrbits = (name: ParameterName): boolean =>
  ORBIT_GROUPS.includes(PARAMETERS[name]?.group) && !SHADING_EXCEPTIONS.includes(name);

/** A field holds at most this many copies of one statistic, which keeps a kernel within every GPU's number of textures. */
const MAX_STATISTIC_COPIES = 3;

/** Whether one field can hold the orbit statistics of all of these pictures. */
function fitOneField(pictures: readonly Scene[]): boolean {
  const settingsByOwner = new Map<SceneColoring, Map<string, unknown>>();
  for (const picture of pictures)
    for (const owner of statisticOwnersOf(picture)) {
      const known = settingsByOwner.get(owner) ?? new Map();
      const settings = owner.statistic?.settings?.(picture);
      settingsByOwner.set(owner, known.set(JSON.stringify([settings]), settings));
    }
  return [...settingsByOwner].every(([{ statistic }, known]) => {
    const canBeCopied = [...known.values()].every((settings) => statistic?.canBeCopied?.(settings));
    return known.size <= (canBeCopied ? MAX_STATISTIC_COPIES : 1);
  });
}

/** A layer that has to be drawn, with its whole scene. */
interface DrawnLayer {
  readonly blending: Blending;
  readonly picture: Scene;
}

/** Leaves out each layer of opacity 0, unless the next takes its mask from that layer's set. */
function drawnLayersOf(layers: readonly ShownLayer[], pictures: readonly Scene[]): DrawnLayer[] {
  return layers.flatMap(({ blend, opacity, mask }, index) => {
    const next = layers[index + 1];
    const isStencil = next !== undefined && next.opacity > 0 && (next.mask ?? "luma") !== "luma";
    if (opacity === 0 && !isStencil) return [];
    const blending: Blending = opacity > 0 ? { blend, opacity, mask } : { blend: "normal", opacity: Number.MIN_VALUE };
    return [{ blending, picture: itemAt(pictures, index + 1) }];
  });
}

function splitIntoGroups(scene: FieldGroup, layers: readonly ShownLayer[]): FieldGroup[] {
  const pictures = picturesOf(scene).map(({ overBackdrop: _, ...picture }: FieldGroup): Scene => picture);
  const groups = [{ overBackdrop: scene.overBackdrop, pictures: pictures.slice(0, 1), layers: [] as ShownLayer[] }];
  for (const { blending, picture } of drawnLayersOf(layers, pictures)) {
    const group = itemAt(groups, groups.length - 1);
    const difference = differenceOf(picture, itemAt(group.pictures, group.pictures.length - 1));
    if (keysOf(difference).some(movesOrbits) || !fitOneField([...group.pictures, picture])) {
      groups.push({ overBackdrop: blending, pictures: [picture], layers: [] });
    } else {
      group.pictures.push(picture);
      group.layers.push({ ...blending, scene: difference });
    }
  }
  return groups.map((group, groupsBelow) => ({
    ...itemAt(group.pictures, 0),
    ...(groupsBelow > 0 && { groupsBelow }),
    ...(group.layers.length > 0 && { layers: group.layers }),
    ...(group.overBackdrop && { overBackdrop: group.overBackdrop }),
  }));
}

const groupsByScene = new WeakMap<Scene, readonly FieldGroup[]>();
const sharersByGroup = new WeakMap<Scene, readonly Scene[]>();

/**
 * A scene's field groups, from the bottom up. A function that asks about the field or the shading of a scene with several
 * groups gets the answer for the lowest.
 */
export function fieldGroupsOf(scene: LayeredScene): readonly FieldGroup[] {
  if (!scene.layers) return [scene];
  const cached = groupsByScene.get(scene);
  if (cached) return cached;
  const groups = splitIntoGroups(scene, scene.layers);
  groupsByScene.set(scene, groups);
  for (const group of groups) groupsByScene.set(group, [group]);
  return groups;
}

export const lowestGroupOf = (scene: LayeredScene): FieldGroup => itemAt(fieldGroupsOf(scene), 0);

/** The pictures that are shaded from a scene's own field: its own, and then those of the layers that only recolour it. */
export function sharersOf(scene: LayeredScene): readonly Scene[] {
  if (!scene.layers) return [scene];
  const group = lowestGroupOf(scene);
  const sharers = sharersByGroup.get(group) ?? picturesOf(group);
  sharersByGroup.set(group, sharers);
  return sharers;
}

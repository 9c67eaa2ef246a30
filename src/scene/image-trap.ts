import { fieldGroupsOf, sharersOf } from "./field-groups.ts";
import { withEachPicture } from "./layers.ts";
import type { Scene } from "./parameters.ts";

const trapsImage = ({ trap, trapShape }: Scene): boolean => trap !== 0 && trapShape === "image";

/** Whether a scene or any of its layers has an image trap. */
export const hasImageTrap = (scene: Scene): boolean => fieldGroupsOf(scene).flatMap(sharersOf).some(trapsImage);

/** The picture whose image trap a scene's own field holds: the scene's, or that of a layer which shares the field. */
export const imageTrapOf = (scene: Scene): Scene | undefined => sharersOf(scene).find(trapsImage);

/** A scene with its image traps turned off, and any other trap left on. */
export const withoutImageTrap = (scene: Scene): Scene =>
  withEachPicture(scene, (picture) => (trapsImage(picture) ? { trap: 0 } : {}));

import type { Scene } from "./parameters.ts";

export const hasImageTrap = ({ trap, trapShape }: Scene): boolean => trap !== 0 && trapShape === "image";

/** A scene with its trap turned off, if that is an image. */
export const withoutImageTrap = (scene: Scene): Scene => (hasImageTrap(scene) ? { ...scene, trap: 0 } : scene);

import type { Scene } from "../../scene/parameters.ts";
import { type ImageSource, isMoving } from "../../values/image.ts";
import type { Scope, Timeline } from "../model/timeline.ts";
import { type ActiveScope, allScopes } from "./scopes.ts";

const imagesOfScope = ({ scene, tracks }: Pick<Scope, "scene" | "tracks">): ImageSource[] =>
  [scene.trapImage ?? "", ...(tracks.trapImage ?? []).map(({ value }) => value)].filter((image) => image !== "");

/** Every value that a timeline gives `trapImage`, perhaps more than once. */
export const trapImagesOf = (timeline: Timeline): ImageSource[] => allScopes(timeline).flatMap(imagesOfScope);

const playsVideo = ({ trapImage, trapShape }: Scene): boolean => isMoving(trapImage) && trapShape === "image";

/**
 * A scene whose `trapTime` has moved on by the time of the innermost scope that names an image, so that a shot's video
 * begins with the shot. A keyed `trapTime` is left as it is.
 */
export function withTrapClock(scene: Scene, scopes: readonly ActiveScope[]): Scene {
  if (!playsVideo(scene)) return scene;
  const setter = scopes.findLast(({ scope }) => "trapTime" in scope.scene || scope.tracks.trapTime);
  if (setter?.scope.tracks.trapTime) return scene;
  const owner = scopes.findLast(({ scope }) => imagesOfScope(scope).length > 0);
  return { ...scene, trapTime: scene.trapTime + (owner?.time ?? 0) };
}

/** The same for a layer's picture. One that takes its video from the picture below has taken that video's time as well. */
export function withLayerTrapClock<Values extends Scene>(
  picture: Values,
  below: Scene,
  { scope, time }: ActiveScope,
): Values {
  if (!playsVideo(picture) || scope.tracks.trapTime) return picture;
  if (!playsVideo(below) || "trapTime" in scope.scene) return { ...picture, trapTime: picture.trapTime + time };
  return imagesOfScope(scope).length > 0 ? { ...picture, trapTime: time } : picture;
}

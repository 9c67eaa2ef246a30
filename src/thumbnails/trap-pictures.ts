// The thumbnails' worker has none of a timeline's files, so it is sent the pictures of a scene's image traps.
import { picturesOf, withEachPicture } from "../scene/layers.ts";
import type { Scene } from "../scene/parameters.ts";
import type { TitleAssets } from "../titles/assets.ts";
import type { TrapPicture } from "../titles/traps/picture.ts";
import { isMoving, isText } from "../values/image.ts";

export interface SceneWithPictures {
  readonly scene: Scene;
  /** By the paths of their files. */
  readonly pictures: ReadonlyMap<string, TrapPicture>;
}

/** A video or a camera is shown as the built-in flower, and text in the bundled font. */
export async function withTrapPictures(scene: Scene, assets: TitleAssets | undefined): Promise<SceneWithPictures> {
  const pictures = new Map<string, TrapPicture>();
  for (const { trapImage } of picturesOf(scene)) {
    if (typeof trapImage !== "string" || isMoving(trapImage)) continue;
    const picture = await assets?.traps?.get(trapImage)?.(0);
    if (picture) pictures.set(trapImage, picture);
  }
  const drawable = withEachPicture(scene, ({ trapImage }) => {
    if (isText(trapImage)) return { trapImage: { ...trapImage, font: undefined } };
    return typeof trapImage === "string" && pictures.has(trapImage) ? {} : { trapImage: "" };
  });
  return { scene: drawable, pictures };
}

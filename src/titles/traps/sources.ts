import { Failure } from "../../base/failure.ts";
import { LruCache } from "../../base/lru-cache.ts";
import { type ImageSource, isCamera, isText, type TextImage } from "../../values/image.ts";
import { familiesOf, hasBundledFont, loadBundledFont, type TitleAssets } from "../assets.ts";
import { cameraSource } from "./camera.ts";
import { flowerPicture } from "./flower.ts";
import type { TrapPicture, TrapSource } from "./picture.ts";
import { textPicture } from "./text.ts";

/** The sources that need no file. A text's picture takes up to 16 MB. */
const madeSources = new LruCache<string, TrapSource>(12);

function lazily(paint: () => TrapPicture): () => TrapPicture {
  let picture: TrapPicture | undefined;
  return () => {
    picture ??= paint();
    return picture;
  };
}

/** Text may be typed into a show that had none, and so has not loaded the font. */
function textSource(image: TextImage, families: string): TrapSource {
  const picture = lazily(() => textPicture(image, families));
  return () => (hasBundledFont() ? picture() : loadBundledFont().then(picture));
}

const notOpened = (path: string): Failure =>
  new Failure(`${path} was not opened with this timeline. Name it in the timeline, or add it in the studio.`);

/** The source for a value of `trapImage`. Throws a Failure if it needs a file that is not among the assets. */
export function trapSourceOf(image: ImageSource, assets: TitleAssets): TrapSource {
  if (isCamera(image)) return madeSources.getOrCreate(JSON.stringify(image), () => cameraSource(image));
  if (isText(image)) {
    if (image.font && !assets.fonts.has(image.font)) throw notOpened(image.font);
    const families = familiesOf(image.font, assets);
    return madeSources.getOrCreate(JSON.stringify([image, families]), () => textSource(image, families));
  }
  const source = image ? assets.traps?.get(image) : madeSources.getOrCreate("", () => lazily(flowerPicture));
  if (!source) throw notOpened(image);
  return source;
}

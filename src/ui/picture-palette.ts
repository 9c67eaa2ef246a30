import { BackgroundFunction } from "../base/background-function.ts";
import { samplePicture } from "../import/picture-palette.ts";
import { assertAssetSize } from "../timeline/format/assets.ts";
import type { Stop } from "../values/palette.ts";
import PaletteWorker from "./picture-palette-worker.ts?worker";

/** The palette of a user's picture. It is found in a worker, so that a show which is playing drops no frame. */
export async function paletteOfFile(file: File): Promise<Stop[]> {
  assertAssetSize({ kind: "image", path: file.name }, file.size);
  const rgba = await samplePicture(file, file.name);
  const thread = new BackgroundFunction<Uint8ClampedArray, Stop[]>(PaletteWorker);
  return thread.call(rgba).finally(() => thread.stop());
}

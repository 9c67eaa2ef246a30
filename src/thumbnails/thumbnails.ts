import { TaskQueue } from "../base/task-queue.ts";
import { knownFaults } from "../gpu/gl/fast-paths.ts";
import type { Size } from "../math/geometry.ts";
import { effectsOff, readsNeighbors } from "../scene/features.ts";
import type { Scene } from "../scene/parameters.ts";
import type { TitleAssets } from "../titles/assets.ts";
import { type SceneWithPictures, withTrapPictures } from "./trap-pictures.ts";

/** The share of a timeline's duration at which the timeline's own thumbnail is taken. */
export const THUMBNAIL_POSITION = 0.4;
const MAX_CACHED = 400;
/** These effects are too fine to see in a thumbnail, and each would need another program to be compiled. */
const EFFECTS_OFF = effectsOff(
  (effect) => readsNeighbors(effect) || effect.parameters[effect.name]?.group === "Screen",
);

const cache = new Map<string, Promise<ImageBitmap | undefined>>();
/** The worker's replies carry no ID, so it gets one request at a time. */
const requests = new TaskQueue();
let worker: Worker | undefined;

function drawInWorker({ scene, pictures }: SceneWithPictures, size: Size): Promise<ImageBitmap | undefined> {
  worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const current = worker;
  return new Promise((resolve) => {
    current.onmessage = ({ data }: MessageEvent<ImageBitmap | undefined>) => resolve(data);
    // A worker that failed to load, or crashed, never replies. The next request starts another worker.
    current.onerror = () => {
      current.terminate();
      worker = undefined;
      resolve(undefined);
    };
    current.postMessage({ scene: { ...scene, ...EFFECTS_OFF }, pictures, size, faults: knownFaults() });
  });
}

/** A cached small picture of a scene. The result is undefined if drawing fails, and a later call then tries again. */
export function thumbnailOf(scene: Scene, size: Size, assets?: TitleAssets): Promise<ImageBitmap | undefined> {
  const key = JSON.stringify([scene, size]);
  const cached = cache.get(key);
  if (cached) return cached;
  const thumbnail = requests.run(async () => {
    const image = await drawInWorker(await withTrapPictures(scene, assets), size);
    if (!image) cache.delete(key);
    return image;
  });
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, thumbnail);
  return thumbnail;
}

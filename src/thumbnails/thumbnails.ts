import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";

/** How far into a timeline the one picture that stands for it is taken. */
export const THUMBNAIL_POSITION = 0.4;
const MOST_KEPT = 400;
/** Too fine to see here, and each would be another program to compile. */
const UNSEEN = { bloom: 0, aberration: 0, grain: 0, scanlines: 0, letterbox: 0 };

const kept = new Map<string, Promise<ImageBitmap | undefined>>();
let worker: Worker | undefined;
let turn: Promise<unknown> = Promise.resolve();

function draw(scene: Scene, size: Size): Promise<ImageBitmap | undefined> {
  worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.postMessage({ scene: { ...scene, ...UNSEEN }, size });
  return new Promise((resolve) => worker?.addEventListener("message", ({ data }) => resolve(data), { once: true }));
}

/** Undefined if it cannot be drawn. */
export function thumbnailOf(scene: Scene, size: Size): Promise<ImageBitmap | undefined> {
  const key = JSON.stringify([scene, size]);
  const image = kept.get(key) ?? turn.then(() => draw(scene, size));
  if (!kept.has(key)) turn = image;
  if (kept.size >= MOST_KEPT) kept.clear();
  kept.set(key, image);
  return image;
}

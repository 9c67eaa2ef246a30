// Draws thumbnails, where waiting for the GPU holds up no panel.
import { bestEasel, type Easel } from "../capture/easel.ts";
import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import { stillOf } from "../timeline/timeline.ts";

let easel: Easel | undefined;

async function draw(scene: Scene, size: Size): Promise<ImageBitmap> {
  easel ??= bestEasel();
  const composition = { strand: stillOf(scene), time: 0, scene, titles: [] };
  (await easel.draw(composition, size, () => ({ scene, size, samples: 1 }))).show();
  easel.assertAlive();
  return easel.canvas.transferToImageBitmap();
}

addEventListener("message", ({ data: { scene, size } }: MessageEvent<{ scene: Scene; size: Size }>) => {
  draw(scene, size).then(
    (image) => postMessage(image, { transfer: [image] }),
    () => {
      // The viewport will show the cause. A lost context is mended by the next easel.
      easel?.dispose();
      easel = undefined;
      postMessage(undefined);
    },
  );
});

// The worker that draws thumbnails, so that waiting for the GPU holds up no panel.
import { bestOfflineRenderer, type OfflineRenderer } from "../export/record/offline-renderer.ts";
import { type DriverFaults, setKnownFaults } from "../gpu/gl/fast-paths.ts";
import type { Size } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";

interface ThumbnailRequest {
  readonly scene: Scene;
  readonly size: Size;
  readonly faults: DriverFaults;
}

let offlineRenderer: OfflineRenderer | undefined;

async function draw(scene: Scene, size: Size): Promise<ImageBitmap> {
  offlineRenderer ??= bestOfflineRenderer();
  (
    await offlineRenderer.draw({ shots: { scene: { ...scene, trails: 0 }, size, samples: 1 }, titles: [], size })
  ).show();
  offlineRenderer.assertAlive();
  return offlineRenderer.canvas.transferToImageBitmap();
}

addEventListener("message", ({ data: { scene, size, faults } }: MessageEvent<ThumbnailRequest>) => {
  setKnownFaults(faults);
  draw(scene, size).then(
    (image) => postMessage(image, { transfer: [image] }),
    () => {
      // The main picture will report the cause. A new renderer for the next request recovers from a lost context.
      offlineRenderer?.dispose();
      offlineRenderer = undefined;
      postMessage(undefined);
    },
  );
});

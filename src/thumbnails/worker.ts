// The worker that draws thumbnails, so that waiting for the GPU holds up no panel.
import { bestOfflineRenderer, type OfflineRenderer } from "../export/record/offline-renderer.ts";
import { type DriverFaults, setKnownFaults } from "../gpu/gl/fast-paths.ts";
import type { Size } from "../math/geometry.ts";
import { NO_TITLE_ASSETS } from "../titles/assets.ts";
import type { SceneWithPictures } from "./trap-pictures.ts";

interface ThumbnailRequest extends SceneWithPictures {
  readonly size: Size;
  readonly faults: DriverFaults;
}

let offlineRenderer: OfflineRenderer | undefined;

async function draw({ scene, pictures, size }: ThumbnailRequest): Promise<ImageBitmap> {
  offlineRenderer ??= bestOfflineRenderer();
  const traps = new Map([...pictures].map(([path, picture]) => [path, () => picture]));
  offlineRenderer.setTitleAssets({ ...NO_TITLE_ASSETS, traps });
  (
    await offlineRenderer.draw({ shots: { scene: { ...scene, trails: 0 }, size, samples: 1 }, titles: [], size })
  ).show();
  offlineRenderer.assertAlive();
  return offlineRenderer.canvas.transferToImageBitmap();
}

addEventListener("message", ({ data }: MessageEvent<ThumbnailRequest>) => {
  setKnownFaults(data.faults);
  draw(data).then(
    (image) => postMessage(image, { transfer: [image] }),
    () => {
      // The main picture will report the cause. A new renderer for the next request recovers from a lost context.
      offlineRenderer?.dispose();
      offlineRenderer = undefined;
      postMessage(undefined);
    },
  );
});

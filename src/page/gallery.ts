import { bestOfflineRenderer } from "../export/record/offline-renderer.ts";
import { frameRequestOf, renderRequestOf } from "../passes/render-request.ts";
import { effectsOff, readsNeighbors } from "../scene/features.ts";
import { THUMBNAIL_POSITION } from "../thumbnails/thumbnails.ts";
import { compositionAt } from "../timeline/evaluate/composition.ts";
import { formatTime } from "../timeline/model/time.ts";
import { withHeld } from "../timeline/model/timeline.ts";
import { NO_TITLE_ASSETS } from "../titles/assets.ts";
import { button, dialog, element, toggleDialog } from "../ui/dom.ts";
import { SHIPPED_NAMES, shippedShow } from "./shows.ts";

const THUMBNAIL = { width: 384, height: 216 };
const THUMBNAIL_SAMPLES = 4;

async function fillCards(cards: ReadonlyMap<string, HTMLElement>): Promise<void> {
  const offlineRenderer = bestOfflineRenderer();
  try {
    for (const [name, card] of cards) {
      const { timeline, titleAssets = NO_TITLE_ASSETS } = await shippedShow(name);
      const { title = name, duration, loop, audio } = timeline;
      const details = `${formatTime(duration)}${loop ? " loop" : ""}${audio ? ", with sound" : ""}`;
      card.append(element("span", {}, title), element("small", {}, details));
      // The CPU engine cannot draw trails, or effects that read their neighbours.
      const composition = compositionAt(
        withHeld(timeline, { ...effectsOff(readsNeighbors), trails: 0 }),
        duration * THUMBNAIL_POSITION,
      );
      offlineRenderer.setTitleAssets(titleAssets);
      const request = frameRequestOf(composition, THUMBNAIL, (shot) =>
        renderRequestOf(shot, THUMBNAIL, THUMBNAIL_SAMPLES),
      );
      (await offlineRenderer.draw(request)).show();
      card.querySelector("canvas")?.getContext("2d")?.drawImage(offlineRenderer.canvas, 0, 0);
    }
  } finally {
    offlineRenderer.dispose();
  }
}

/**
 * Adds the gallery of shipped timelines. Returns the function that toggles it, and draws its pictures the first time.
 */
export function mountGallery(play: (name: string) => void, openFile: () => void): () => Promise<void> {
  const grid = element("div", { className: "cards" });
  const openButton = button("Open a file…", openFile);
  const modal = dialog(
    "gallery",
    "Gallery",
    grid,
    element("footer", {}, element("span", {}, "Drop a timeline anywhere on the page to play it."), openButton),
  );

  modal.addEventListener(
    "click",
    ({ target }) => target instanceof Element && target.closest("button") && modal.close(),
  );

  return async () => {
    toggleDialog(modal);
    if (grid.childElementCount > 0) return;
    const card = (name: string): HTMLElement => button([element("canvas", THUMBNAIL)], () => play(name));
    const cards = new Map(SHIPPED_NAMES.map((name) => [name, card(name)]));
    grid.append(...cards.values());
    await fillCards(cards);
  };
}

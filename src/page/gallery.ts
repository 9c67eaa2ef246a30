import { bestEasel } from "../capture/easel.ts";
import { sceneAt } from "../timeline/scene-at.ts";
import { formatTime } from "../timeline/time.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { dialog, element, toggleDialog } from "./dom.ts";
import { type Show, shippedShows } from "./shows.ts";

const THUMBNAIL = { width: 384, height: 216 };
const THUMBNAIL_SAMPLES = 4;
/** How far into a timeline its thumbnail is taken. */
const THUMBNAIL_MOMENT = 0.4;

async function drawThumbnails(thumbnails: ReadonlyMap<Timeline, HTMLCanvasElement>): Promise<void> {
  const easel = bestEasel();
  try {
    for (const [timeline, canvas] of thumbnails) {
      const scene = sceneAt(timeline, timeline.duration * THUMBNAIL_MOMENT);
      (await easel.draw({ scene, size: THUMBNAIL, samples: THUMBNAIL_SAMPLES })).show();
      canvas.getContext("2d")?.drawImage(easel.canvas, 0, 0);
    }
  } finally {
    easel.dispose();
  }
}

/** The shipped timelines. Returns the function that opens and closes it; the pictures are drawn at the first opening. */
export function mountGallery(play: (show: Show) => void, openFile: () => void): () => Promise<void> {
  const grid = element("div", { className: "cards" });
  const own = element("button", { type: "button", onclick: openFile }, "Open a file…");
  const box = dialog(
    "gallery",
    "Gallery",
    grid,
    element("footer", {}, element("span", {}, "Drop a timeline anywhere on the page to play it."), own),
  );
  box.dataset.key = "g";
  box.addEventListener("click", ({ target }) => target instanceof Element && target.closest("button") && box.close());

  return async () => {
    toggleDialog(box);
    if (grid.childElementCount > 0) return;
    const thumbnails = new Map<Timeline, HTMLCanvasElement>();
    for (const show of shippedShows()) {
      const { title = show.name, duration, loop } = show.timeline;
      const canvas = element("canvas", THUMBNAIL);
      const facts = element("small", {}, `${formatTime(duration)}${loop ? " loop" : ""}`);
      grid.append(
        element("button", { type: "button", onclick: () => play(show) }, canvas, element("span", {}, title), facts),
      );
      thumbnails.set(show.timeline, canvas);
    }
    await drawThumbnails(thumbnails);
  };
}

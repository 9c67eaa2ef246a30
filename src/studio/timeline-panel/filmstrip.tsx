import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { clamp } from "../../math/scalar.ts";
import { thumbnailOf } from "../../thumbnails/thumbnails.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import type { Session } from "../session.ts";
import { Canvas2d, px } from "../widgets/canvas.tsx";
import type { Axis } from "./axis.ts";
import { scrub } from "./ruler.tsx";

const HEIGHT = 30;
/** Thumbnails are drawn only after this long without a change, so that they do not slow a drag. */
const DEBOUNCE_MILLISECONDS = 400;

/** The thumbnails from left to right. An old thumbnail stays until its replacement is ready. */
const thumbnails = signal<readonly (ImageBitmap | undefined)[]>([]);

export function Filmstrip({ session, axis }: { session: Session; axis: Axis }): JSX.Element {
  const { timeline } = session.editor;
  const draft = session.editor.draft.value;
  const images = thumbnails.value;
  const width = Math.round(HEIGHT * clamp(timeline.size.width / timeline.size.height, 1, 2.4));
  useEffect(() => {
    let isStale = !draft;
    const fill = async (): Promise<void> => {
      for (let slot = 0; slot * width < axis.width && !isStale; slot++) {
        const time = clamp(axis.timeAt((slot + 0.5) * width), 0, timeline.duration);
        const image = await thumbnailOf(
          sceneAt(timeline, time),
          { width: 2 * width, height: 2 * HEIGHT },
          session.editor.show.peek().titleAssets,
        );
        if (!isStale) thumbnails.value = Object.assign([...thumbnails.peek()], { [slot]: image });
      }
    };
    const timer = setTimeout(fill, DEBOUNCE_MILLISECONDS);
    return () => {
      isStale = true;
      clearTimeout(timer);
    };
  }, [timeline, draft, axis, width]);
  const draw = (context: CanvasRenderingContext2D): void => {
    for (const [slot, image] of images.entries())
      if (image) context.drawImage(image, slot * width, 0, width - 1, HEIGHT);
  };
  return (
    <Canvas2d
      class="filmstrip"
      style={{ height: px(HEIGHT) }}
      role="img"
      aria-label="Filmstrip"
      draw={draw}
      onPointerDown={(press) => scrub(session, axis, press)}
    />
  );
}

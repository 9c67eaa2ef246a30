import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import type { Scene } from "../../scene/parameters.ts";
import { sceneAt } from "../../timeline/scene-at.ts";
import type { Session } from "../session.ts";
import { type Pen, px, Surface } from "../widgets/surface.tsx";
import type { Axis } from "./axis.ts";
import { scrub } from "./ruler.tsx";

const HEIGHT = 30;
/** Milliseconds without a change before any is drawn, so that a drag has the machine to itself. */
const REST = 400;
const MOST_KEPT = 400;
/** Too fine to see here, and each would be another program to compile. */
const UNSEEN = { bloom: 0, aberration: 0, grain: 0, scanlines: 0, letterbox: 0 };

const kept = new Map<string, ImageBitmap | undefined>();
/** By slot. An old picture stays until its new one is ready. */
const shown = signal<readonly (ImageBitmap | undefined)[]>([]);
let worker: Worker | undefined;
let turn: Promise<unknown> = Promise.resolve();

async function thumbnailOf(scene: Scene, size: Size): Promise<ImageBitmap | undefined> {
  const key = JSON.stringify([scene, size]);
  if (kept.has(key)) return kept.get(key);
  worker ??= new Worker(new URL("./thumbnail-worker.ts", import.meta.url), { type: "module" });
  worker.postMessage({ scene, size });
  const image = await new Promise<ImageBitmap | undefined>((resolve) =>
    worker?.addEventListener("message", ({ data }) => resolve(data), { once: true }),
  );
  if (kept.size >= MOST_KEPT) kept.clear();
  kept.set(key, image);
  return image;
}

export function Filmstrip({ session, axis }: { session: Session; axis: Axis }): JSX.Element {
  const { timeline } = session.editor;
  const [draft, images] = [session.editor.draft.value, shown.value];
  const width = Math.round(HEIGHT * clamp(timeline.size.width / timeline.size.height, 1, 2.4));
  useEffect(() => {
    let isStale = !draft;
    const fill = async (): Promise<void> => {
      for (let slot = 0; slot * width < axis.width && !isStale; slot++) {
        const time = clamp(axis.timeAt((slot + 0.5) * width), 0, timeline.duration);
        const image = await thumbnailOf(
          { ...sceneAt(timeline, time), ...UNSEEN },
          { width: 2 * width, height: 2 * HEIGHT },
        );
        if (!isStale) shown.value = Object.assign([...shown.peek()], { [slot]: image });
      }
    };
    const timer = setTimeout(() => {
      turn = turn.then(fill, fill);
    }, REST);
    return () => {
      isStale = true;
      clearTimeout(timer);
    };
  }, [timeline, draft, axis, width]);
  const draw = (pen: Pen): void => {
    for (const [slot, image] of images.entries()) if (image) pen.drawImage(image, slot * width, 0, width - 1, HEIGHT);
  };
  return (
    <Surface
      class="filmstrip"
      style={{ height: px(HEIGHT) }}
      role="img"
      aria-label="Filmstrip"
      draw={draw}
      onPointerDown={(press) => scrub(session, axis, press)}
    />
  );
}

import { batch } from "@preact/signals";
import type { Vector } from "../../math/geometry.ts";

/** A click that wobbles by fewer pixels is not a drag. */
const THRESHOLD = 3;

export interface DragHandlers {
  /** With the pixels from where it began. */
  move(by: Vector, event: PointerEvent): void;
  end?(hasMoved: boolean): void;
  /** By Escape, or by the system. */
  cancel?(): void;
}

/** Follows the pointer from a press until its release. Not by capture, since the element may be replaced meanwhile. */
export function drag(press: PointerEvent, { move, end, cancel }: DragHandlers): void {
  if (press.button !== 0) return;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = false;
  const onMove = (event: PointerEvent): void => {
    const by: Vector = [event.clientX - press.clientX, event.clientY - press.clientY];
    hasMoved ||= Math.hypot(...by) >= THRESHOLD;
    if (hasMoved) batch(() => move(by, event));
  };
  const finish = (isCancelled: boolean): void => {
    listening.abort();
    if (isCancelled) cancel?.();
    end?.(hasMoved || isCancelled);
  };
  const onKey = (event: KeyboardEvent): void => {
    // Any other key could edit what is being dragged.
    event.stopPropagation();
    if (event.key === "Escape") finish(true);
  };
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", () => finish(false), options);
  addEventListener("pointercancel", () => finish(true), options);
  addEventListener("keydown", onKey, options);
}

/** From the top left of the element that the event is handled on. */
export function pointerPosition(event: MouseEvent, element = event.currentTarget as Element): Vector {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

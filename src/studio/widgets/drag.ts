import { batch } from "@preact/signals";
import type { Vector } from "../../math/geometry.ts";

/** A click that moves by fewer pixels is not a drag. */
const THRESHOLD = 3;

export interface DragHandlers {
  /** Called with the pointer's offset from the press, in pixels. */
  move(by: Vector, event: PointerEvent): void;
  end?(hasMoved: boolean): void;
  /** Called before `end` when Escape or the system cancels the drag. */
  cancel?(): void;
}

/**
 * Follows the pointer from a press until its release. It listens on the window and does not capture the pointer, since
 * the pressed element may be replaced meanwhile.
 */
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
    // Keys are swallowed during a drag, since a command could edit what is being dragged.
    event.stopPropagation();
    if (event.key === "Escape") finish(true);
  };
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", () => finish(false), options);
  addEventListener("pointercancel", () => finish(true), options);
  addEventListener("keydown", onKey, options);
}

/** The pointer's position from the top left of an element, by default the element whose handler is running. */
export function pointerPosition(event: MouseEvent, element = event.currentTarget as Element): Vector {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

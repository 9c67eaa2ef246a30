// The pointer gestures that the key rows and the curve editor have in common.
import type { Signal } from "@preact/signals";
import type { Vector } from "../../math/geometry.ts";
import type { Edit, Id } from "../document/draft.ts";
import type { DraftTrack, TimedKey } from "../document/owners.ts";
import { moveKeys, type Selection } from "../edits/keys.ts";
import { combineEdits } from "../edits/values.ts";
import type { Session } from "../session.ts";
import { drag, pointerPosition } from "../widgets/drag.ts";
import { dragEdit } from "../widgets/drag-edit.ts";
import { type Axis, createSnapper } from "./axis.ts";
import type { Box } from "./drawing.ts";

/** Pixels within which a press hits a key or a handle. */
export const HIT_RADIUS = 7;

const extendsSelection = ({ shiftKey, ctrlKey, metaKey }: MouseEvent): boolean => shiftKey || ctrlKey || metaKey;

/** The item with the smallest distance in pixels, if that is within the hit radius. */
export function nearest<T>(items: readonly T[], gapTo: (item: T) => number): T | undefined {
  const best = items.reduce<T | undefined>(
    (closest, item) => (closest === undefined || gapTo(item) < gapTo(closest) ? item : closest),
    undefined,
  );
  return best !== undefined && gapTo(best) <= HIT_RADIUS ? best : undefined;
}

/** Selects a key and drags the selection. `editValues` gives the edit for a vertical move. */
export function pressKey(
  session: Session,
  axis: Axis,
  press: PointerEvent,
  track: DraftTrack,
  key: TimedKey,
  editValues?: (selection: Selection, pixelsDown: number) => Edit,
): void {
  const before = session.selection.peek();
  if (!before.has(key.id)) session.select([...(extendsSelection(press) ? before : []), key.id], track);
  const selection = session.selection.peek();
  const snap = createSnapper(session, axis, selection);
  const moved = ([right, down]: Vector, event: PointerEvent): Edit => {
    const isVertical = editValues && Math.abs(right) < HIT_RADIUS;
    const seconds = isVertical ? 0 : snap(key.time + right * axis.secondsPerPixel, event) - key.time;
    return combineEdits(
      ...(editValues && Math.abs(down) > 2 ? [editValues(selection, down)] : []),
      moveKeys(selection, seconds),
    );
  };
  dragEdit(press, session.editor, moved, () => {
    if (before.has(key.id))
      session.select(extendsSelection(press) ? [...before].filter((id) => id !== key.id) : [key.id], track);
  });
}

/** Handles a press on the background. A click clears the selection, and a drag selects the keys in its box. */
export function pressBackground(
  session: Session,
  press: PointerEvent,
  box: Signal<Box | undefined>,
  keysIn: (box: Box) => Id[],
): void {
  const [x, y] = pointerPosition(press);
  const kept = extendsSelection(press) ? session.selection.peek() : [];
  drag(press, {
    move([right, down]) {
      box.value = [Math.min(x, x + right), Math.min(y, y + down), Math.max(x, x + right), Math.max(y, y + down)];
      // This bypasses `select`, which might deselect a title and so remove its rows from under the box.
      session.selection.value = new Set([...kept, ...keysIn(box.value)]);
    },
    end(hasMoved) {
      box.value = undefined;
      if (!hasMoved && session.selection.peek().size === 0) session.selectBlock(undefined);
      else if (!hasMoved) session.selection.value = new Set(kept);
    },
  });
}

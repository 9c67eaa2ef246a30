import type { Vector } from "../../math/geometry.ts";
import type { Edit } from "../document/draft.ts";
import type { Editor } from "../editor.ts";
import { drag } from "./drag.ts";

/**
 * Runs a drag that edits the draft, as one undo step. Each move edits the draft as it was at the press, so a key that
 * the drag passes over is not lost.
 */
export function dragEdit(
  press: PointerEvent,
  editor: Editor,
  editAt: (by: Vector, event: PointerEvent) => Edit,
  onClick?: () => void,
): void {
  if (press.button !== 0) return;
  editor.endGesture();
  const endDrag = editor.beginDrag();
  const start = editor.draft.peek();
  drag(press, {
    move: (by, event) => void editor.apply(() => editAt(by, event)(start), "drag"),
    cancel: () => editor.cancelGesture(),
    end(hasMoved) {
      if (editor.draft.peek() === start) editor.cancelGesture();
      editor.endGesture();
      endDrag();
      if (!hasMoved) onClick?.();
    },
  });
}
